/* A DSSI synth that puts out its level control while a key is down, so that tests can tell exactly which events
 * reached it. */
#include <dssi.h>
#include <stdlib.h>
#include <string.h>

enum { OUT, LEVEL, CUTOFF, SECOND_LEVEL, CRASH, BEND, PASSED_ON, PORTS };

typedef struct {
    float *ports[PORTS];
    float factor;
    int keys_down;
} Organ;

static const DSSI_Program_Descriptor PROGRAMS[] = {{0, 0, "Soft"}, {130, 5, "Loud"}};

static LADSPA_Handle instantiate(const LADSPA_Descriptor *descriptor, unsigned long rate)
{
    (void)descriptor, (void)rate;
    Organ *self = calloc(1, sizeof(Organ));
    if (self)
        self->factor = 1;
    return self;
}

static void connect_port(LADSPA_Handle handle, unsigned long port, LADSPA_Data *data)
{
    ((Organ *)handle)->ports[port] = data;
}

static char *configure(LADSPA_Handle handle, const char *key, const char *value)
{
    if (strcmp(key, "GLOBAL:factor") != 0)
        return strdup("no such key");
    ((Organ *)handle)->factor = strtof(value, NULL);
    return NULL;
}

static const DSSI_Program_Descriptor *get_program(LADSPA_Handle handle, unsigned long index)
{
    (void)handle;
    return index < 2 ? &PROGRAMS[index] : NULL;
}

static void select_program(LADSPA_Handle handle, unsigned long bank, unsigned long program)
{
    for (int i = 0; i < 2; i++)
        if (PROGRAMS[i].Bank == bank && PROGRAMS[i].Program == program)
            *((Organ *)handle)->ports[LEVEL] = i == 0 ? 0.25F : 0.75F;
}

static int controller_for(LADSPA_Handle handle, unsigned long port)
{
    (void)handle;
    return port == LEVEL ? DSSI_CC(7) : port == CUTOFF ? DSSI_NRPN(300) : DSSI_NONE;
}

static void handle_event(Organ *self, const snd_seq_event_t *event)
{
    self->keys_down += (event->type == SND_SEQ_EVENT_NOTEON) - (event->type == SND_SEQ_EVENT_NOTEOFF);
    if (event->type == SND_SEQ_EVENT_PITCHBEND)
        *self->ports[BEND] = (float)event->data.control.value;
    if (event->type == SND_SEQ_EVENT_CONTROLLER && event->data.control.param == 123)
        self->keys_down = 0;
    else if (event->type == SND_SEQ_EVENT_CONTROLLER)
        *self->ports[PASSED_ON] = (float)event->data.control.param;
}

static void run_synth(LADSPA_Handle handle, unsigned long frames, snd_seq_event_t *events, unsigned long count)
{
    Organ *self = handle;
    if (*self->ports[CRASH] > 0 && self->keys_down > 0)
        abort();
    for (unsigned long frame = 0, next = 0; frame < frames; frame++) {
        while (next < count && events[next].time.tick == frame)
            handle_event(self, &events[next++]);
        self->ports[OUT][frame] = self->keys_down > 0 ? *self->ports[LEVEL] * self->factor : 0;
    }
}

enum {
    CONTROL_IN = LADSPA_PORT_CONTROL | LADSPA_PORT_INPUT,
    CONTROL_OUT = LADSPA_PORT_CONTROL | LADSPA_PORT_OUTPUT,
    BOUNDED = LADSPA_HINT_BOUNDED_BELOW | LADSPA_HINT_BOUNDED_ABOVE,
};

static const LADSPA_Descriptor LADSPA = {
    .Label = "organ",
    .Name = "Organ <b>",
    .PortCount = PORTS,
    .PortDescriptors = (const int[]){LADSPA_PORT_AUDIO | LADSPA_PORT_OUTPUT, CONTROL_IN, CONTROL_IN, CONTROL_IN,
                                     CONTROL_IN, CONTROL_OUT, CONTROL_OUT},
    .PortNames = (const char *const[]){"Out", "Level", "Cut-off (Hz)", "LEVEL", "MIDI in", "Bend", "Passed on"},
    .PortRangeHints =
        (const LADSPA_PortRangeHint[PORTS]){
            [LEVEL] = {BOUNDED | LADSPA_HINT_DEFAULT_MIDDLE, 0, 1},
            [CUTOFF] = {BOUNDED | LADSPA_HINT_SAMPLE_RATE | LADSPA_HINT_LOGARITHMIC | LADSPA_HINT_DEFAULT_LOW,
                        1.0F / 32, 0.5F},
            [SECOND_LEVEL] = {LADSPA_HINT_BOUNDED_BELOW | LADSPA_HINT_INTEGER, 1.9F, 0},
            [CRASH] = {LADSPA_HINT_TOGGLED, 0, 0},
        },
    .instantiate = instantiate,
    .connect_port = connect_port,
    .cleanup = free,
};

__attribute__((visibility("default"))) const DSSI_Descriptor *dssi_descriptor(unsigned long Index)
{
    static const DSSI_Descriptor descriptor = {
        1, &LADSPA, configure, get_program, select_program, controller_for, .run_synth = run_synth};
    return Index == 0 ? &descriptor : NULL;
}
