/* A plugin with a user interface that draws nothing. The interface writes everything that it receives to controls,
 * where tests can read it. The plugin's state is the last question that the interface has asked. */
#include <lv2/state/state.h>
#include <lv2/ui/ui.h>

#include "plugin.h"

enum { PORT_QUESTIONS = 2 };

typedef struct {
    float *in, *out;
    const LV2_Atom_Sequence *questions;
    LV2_Atom_Sequence *answers;
    float *controls[5];
    LV2_URID question, answer, int_type;
    _Atomic int32_t last_question;
} Plugin;

static bool setup(Plugin *self, const LV2_Feature *const *features)
{
    self->question = urid_of(features, TEST_URI "question");
    self->answer = urid_of(features, TEST_URI "answer");
    self->int_type = urid_of(features, LV2_ATOM__Int);
    return true;
}

static void run(LV2_Handle handle, uint32_t frames)
{
    Plugin *self = handle;
    for (uint32_t i = 0; i < frames; i++)
        self->out[i] = self->in[i] * *self->controls[0];
    const uint32_t capacity = self->answers->atom.size;
    *self->answers = (LV2_Atom_Sequence){.atom = {sizeof(LV2_Atom_Sequence_Body), self->questions->atom.type}};
    LV2_ATOM_SEQUENCE_FOREACH(self->questions, event)
    {
        LV2_Atom_Event *reply =
            event->body.type == self->question ? lv2_atom_sequence_append_event(self->answers, capacity, event) : NULL;
        if (reply) {
            reply->body.type = self->answer;
            self->last_question = ((LV2_Atom_Int *)(void *)&reply->body)->body++;
        }
    }
}

static LV2_State_Status save(LV2_Handle handle, LV2_State_Store_Function store, LV2_State_Handle state, uint32_t flags,
                             const LV2_Feature *const *features)
{
    (void)features;
    Plugin *self = handle;
    const int32_t question = self->last_question;
    return store(state, self->question, &question, sizeof question, self->int_type, flags);
}

static const void *extension_data(const char *uri)
{
    static const LV2_State_Interface state = {save, NULL};
    return strcmp(uri, LV2_STATE__interface) == 0 ? &state : NULL;
}

EXPORT_PLUGIN("windowed", setup, NULL, extension_data)

typedef struct {
    LV2UI_Write_Function write;
    LV2UI_Controller controller;
    const LV2UI_Port_Map *ports;
    const LV2_URID_Unmap *unmap;
    LV2_URID peak_protocol;
    float gain, peak, answer, closing;
} Ui;

static uint32_t index_of(const Ui *self, const char *symbol)
{
    return self->ports->port_index(self->ports->handle, symbol);
}

static LV2UI_Handle open_ui(const LV2UI_Descriptor *descriptor, const char *plugin, const char *bundle,
                            LV2UI_Write_Function write, LV2UI_Controller controller, LV2UI_Widget *widget,
                            const LV2_Feature *const *features)
{
    (void)descriptor, (void)plugin, (void)bundle, (void)widget;
    const LV2UI_Port_Subscribe *subscriptions = lv2_features_data(features, LV2_UI__portSubscribe);
    const LV2UI_Touch *touch = lv2_features_data(features, LV2_UI__touch);
    Ui *self = calloc(1, sizeof(Ui));
    if (!self)
        return NULL;
    *self =
        (Ui){write, controller, lv2_features_data(features, LV2_UI__portMap),
             lv2_features_data(features, LV2_URID__unmap), .peak_protocol = urid_of(features, LV2_UI__peakProtocol)};
    subscriptions->subscribe(subscriptions->handle, index_of(self, "out"), self->peak_protocol, NULL);
    touch->touch(touch->handle, index_of(self, "gain"), true);
    touch->touch(touch->handle, index_of(self, "gain"), false);
    /* The user did not make this change, so the host must ignore it. */
    write(controller, index_of(self, "gain"), sizeof(float), 0, &(float){0});
    const LV2_Atom_Int question = {{sizeof(int32_t), urid_of(features, TEST_URI "question")}, 41};
    write(controller, PORT_QUESTIONS, sizeof question, urid_of(features, LV2_ATOM__eventTransfer), &question);
    return self;
}

static void port_event(LV2UI_Handle handle, uint32_t port, uint32_t size, uint32_t protocol, const void *data)
{
    (void)size;
    Ui *self = handle;
    const LV2_Atom_Int *atom = data;
    if (protocol == self->peak_protocol)
        self->peak = ((const LV2UI_Peak_Data *)data)->peak > 0 ? ((const LV2UI_Peak_Data *)data)->peak : self->peak;
    else if (protocol != 0 && strcmp(self->unmap->unmap(self->unmap->handle, atom->atom.type), TEST_URI "answer") == 0)
        self->answer = (float)atom->body;
    else if (protocol == 0 && port == index_of(self, "gain"))
        self->gain = *(const float *)data;
    else if (protocol == 0 && port == index_of(self, "closing"))
        self->closing = *(const float *)data;
}

static int idle(LV2UI_Handle handle)
{
    Ui *self = handle;
    self->write(self->controller, index_of(self, "seen_gain"), sizeof(float), 0, &self->gain);
    self->write(self->controller, index_of(self, "seen_peak"), sizeof(float), 0, &self->peak);
    self->write(self->controller, index_of(self, "seen_answer"), sizeof(float), 0, &self->answer);
    return self->closing > 0;
}

static int show_nothing(LV2UI_Handle handle)
{
    (void)handle;
    return 0;
}

static const void *ui_extension(const char *uri)
{
    static const LV2UI_Idle_Interface idling = {idle};
    static const LV2UI_Show_Interface showing = {show_nothing, show_nothing};
    if (strcmp(uri, LV2_UI__idleInterface) == 0)
        return &idling;
    return strcmp(uri, LV2_UI__showInterface) == 0 ? &showing : NULL;
}

LV2_SYMBOL_EXPORT const LV2UI_Descriptor *lv2ui_descriptor(uint32_t index)
{
    static const LV2UI_Descriptor descriptor = {TEST_URI "windowed-ui", open_ui, free, port_event, ui_extension};
    return index == 0 ? &descriptor : NULL;
}
