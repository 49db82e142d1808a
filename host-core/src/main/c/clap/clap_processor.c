/* The processor for CLAP plugins. A control's slot is its parameter's place, and the latency's slot follows those. */
#include <math.h>

#include "clap/clap_events.h"
#include "clap/clap_host.h"
#include "dsp.h"
#include "fault_site.h"

enum { MAX_MIDI_EVENTS = MIDI_BUFFER_BYTES / 16 };

/* Who may call the plugin's audio functions. The main thread takes it for a restart, and while the plugin is inactive.
 */
enum { HELD_BY_NOBODY, HELD_BY_RUN, HELD_BY_MAIN };

typedef struct {
    uint32_t id;
    float known;         /* The plugin has this value, as far as the host knows. */
    _Atomic float found; /* The main thread has found this value in the plugin, or it is NaN. */
} Parameter;

typedef struct {
    Processor processor;
    Node *node;
    ClapHostState *host;
    const ClapPlugin *plugin;
    ClapFlush *flush;
    uint32_t dialects, parameter_count, event_count;
    atomic_int holder;
    atomic_uint latency;
    atomic_bool has_found;
    bool processing;
    const Block *block;
    ClapProcess process;
    ClapTransport transport;
    ClapInputEvents in_events;
    ClapOutputEvents out_events;
    ClapBus *buses;
    float **channels; /* Holds one buffer per stream. */
    ClapEvent *events;
    Parameter *parameters;
} ClapProcessor;

static uint32_t count_events(const ClapInputEvents *list)
{
    return ((const ClapProcessor *)list->context)->event_count;
}

static const ClapHeader *get_event(const ClapInputEvents *list, uint32_t index)
{
    const ClapProcessor *self = list->context;
    return index < self->event_count ? &self->events[index].header : NULL;
}

/* Takes a value that the plugin has given to one of its parameters. */
static void take_value(ClapProcessor *self, uint32_t slot, float value)
{
    if (!isfinite(value))
        return;
    self->parameters[slot].known = value;
    if (self->node->controls.roles[slot] == ROLE_OUTPUT)
        self->node->controls.live[slot] = value;
    else
        node_set_control(self->node, slot, value);
}

static bool push_event(const ClapOutputEvents *list, const ClapHeader *event)
{
    ClapProcessor *self = list->context;
    const Block *block = self->block;
    if (!block || !event || event->space != 0)
        return false;
    if (event->type == CLAP_PARAM_VALUE) {
        const ClapParamValue *change = (const ClapParamValue *)(const void *)event;
        for (uint32_t slot = 0; slot < self->parameter_count; slot++)
            if (self->parameters[slot].id == change->id)
                take_value(self, slot, (float)change->value);
        return true;
    }
    MidiBuffer *out = node_streams(self->node, MIDI_OUT) > 0 ? block->buffers[self->node->first[MIDI_OUT]] : NULL;
    return !out || clap_append_midi(out, block->offset + (event->time < block->frames ? event->time : 0), event);
}

static void collect_events(ClapProcessor *self, const Block *block)
{
    const Controls *controls = &self->node->controls;
    const bool has_found = atomic_exchange(&self->has_found, false);
    self->event_count = 0;
    for (uint32_t slot = 0; slot < self->parameter_count; slot++) {
        Parameter *parameter = &self->parameters[slot];
        if (has_found)
            take_value(self, slot, atomic_exchange(&parameter->found, NAN));
        if (controls->roles[slot] == ROLE_INPUT && controls->live[slot] != parameter->known) {
            parameter->known = controls->live[slot];
            self->events[self->event_count++].param =
                (ClapParamValue){{sizeof(ClapParamValue), 0, 0, CLAP_PARAM_VALUE, 0},
                                 parameter->id,
                                 NULL,
                                 -1,
                                 -1,
                                 -1,
                                 -1,
                                 parameter->known};
        }
    }
    const MidiBuffer *midi = node_streams(self->node, MIDI_IN) > 0 ? block->buffers[self->node->first[MIDI_IN]] : NULL;
    const MidiEvent *event;
    for (uint32_t at = 0; midi && (event = midi_at(midi, at)); at += midi_span(event))
        if (block_holds(block, event->frame))
            self->event_count +=
                clap_event_of(&self->events[self->event_count], event, event->frame - block->offset, self->dialects);
}

static void pass_dry(const Node *node, const Block *block)
{
    for (uint32_t output = 0; output < node_streams(node, AUDIO_OUT); output++) {
        float *out = block->buffers[node->first[AUDIO_OUT] + output];
        if (node->dry_inputs[output] < 0)
            dsp_clear(out, block->frames);
        else
            dsp_copy(out, block->buffers[node->dry_inputs[output]], block->frames);
    }
}

/* Runs the plugin, and returns whether it has filled its outputs. A block without frames only passes values. */
static bool call_plugin(ClapProcessor *self, const Block *block)
{
    if (block->frames == 0) {
        collect_events(self, block);
        if (self->flush)
            self->flush(self->plugin, &self->in_events, &self->out_events);
        return true;
    }
    self->processing = self->processing || self->plugin->start_processing(self->plugin);
    if (!self->processing)
        return false;
    collect_events(self, block);
    for (uint32_t stream = 0; stream < self->node->first[STREAM_KINDS]; stream++)
        self->channels[stream] = block->buffers[stream];
    /* A plugin that has nothing to play may leave its outputs as they are. */
    for (uint32_t stream = self->node->first[AUDIO_OUT]; stream < self->node->first[CV_OUT]; stream++)
        dsp_clear(self->channels[stream], block->frames);
    self->process.frames = block->frames;
    const int32_t status = self->plugin->process(self->plugin, &self->process);
    self->process.steady_time += block->frames;
    return status != CLAP_PROCESS_FAILED;
}

static void run(Processor *processor, const Block *block)
{
    ClapProcessor *self = (ClapProcessor *)processor;
    if (block->position)
        self->transport = clap_transport_of(block->position, self->node->sample_rate);
    bool filled = false;
    if (atomic_compare_exchange_strong(&self->holder, &(int){HELD_BY_NOBODY}, HELD_BY_RUN)) {
        self->host->wants_run = false;
        self->host->audio_thread = pthread_self();
        self->block = block;
        filled = call_plugin(self, block);
        self->block = NULL;
        self->host->audio_thread = 0;
        self->holder = HELD_BY_NOBODY;
    }
    if (!filled && block->frames > 0)
        pass_dry(self->node, block);
    self->node->controls.live[self->parameter_count] = (float)self->latency;
}

static bool has_messages(Processor *processor)
{
    const ClapProcessor *self = (ClapProcessor *)processor;
    return self->host->wants_run || self->has_found;
}

static bool is_idle(Processor *processor)
{
    return !(((ClapProcessor *)processor)->host->requests & (REQUEST_CALLBACK | REQUEST_RESTART));
}

/* Creates the processor, which the main thread holds at first. `bus_sizes` has the channels of each input bus, and then
 * of each output bus. `flush` may be NULL. Release the result with ph_free. */
PH_API Processor *ph_clap_new(ClapHostState *host, const ClapPlugin *plugin, ClapFlush *flush, const uint32_t *ids,
                              uint32_t parameter_count, const uint32_t *bus_sizes, uint32_t inputs, uint32_t outputs,
                              uint32_t dialects, uint32_t max_frames)
{
    Node *node = host->node;
    const uint32_t streams = node->first[STREAM_KINDS];
    const uint32_t max_events = parameter_count + (node_streams(node, MIDI_IN) > 0 ? MAX_MIDI_EVENTS : 0);
    ClapProcessor *self =
        resident_alloc(sizeof(ClapProcessor) + (inputs + outputs) * sizeof(ClapBus) + streams * sizeof(float *) +
                       max_events * sizeof(ClapEvent) + parameter_count * sizeof(Parameter));
    if (!self)
        return NULL;
    self->processor = (Processor){run,
                                  has_messages,
                                  is_idle,
                                  max_frames,
                                  false,
                                  true,
                                  fault_site_library_of(__extension__(const void *) plugin->process)};
    self->node = node;
    self->host = host;
    self->plugin = plugin;
    self->flush = flush;
    self->dialects = dialects;
    self->parameter_count = parameter_count;
    self->holder = HELD_BY_MAIN;
    self->buses = (ClapBus *)(self + 1);
    self->channels = (float **)(void *)(self->buses + inputs + outputs);
    self->events = (ClapEvent *)(void *)(self->channels + streams);
    self->parameters = (Parameter *)(void *)(self->events + max_events);
    for (uint32_t bus = 0, stream = 0; bus < inputs + outputs; stream += bus_sizes[bus++]) {
        stream = bus == inputs ? node->first[AUDIO_OUT] : stream;
        self->buses[bus] = (ClapBus){.channels = self->channels + stream, .channel_count = bus_sizes[bus]};
    }
    for (uint32_t slot = 0; slot < parameter_count; slot++)
        self->parameters[slot] = (Parameter){ids[slot], NAN, NAN};
    self->transport = clap_transport_of(&(Position){.beats_per_bar = 4, .beats_per_minute = 120}, node->sample_rate);
    self->in_events = (ClapInputEvents){self, count_events, get_event};
    self->out_events = (ClapOutputEvents){self, push_event};
    self->process = (ClapProcess){0,      0,       &self->transport, self->buses,      self->buses + inputs,
                                  inputs, outputs, &self->in_events, &self->out_events};
    return &self->processor;
}

/* Keeps the runs from the plugin, which pass the dry signal meanwhile. Returns false if one is under way. With `stops`,
 * it also tells the plugin, for which the caller stands in as its audio thread. */
PH_API int ph_clap_try_hold(Processor *processor, int stops)
{
    ClapProcessor *self = (ClapProcessor *)processor;
    if (!atomic_compare_exchange_strong(&self->holder, &(int){HELD_BY_NOBODY}, HELD_BY_MAIN) &&
        self->holder != HELD_BY_MAIN)
        return false;
    if (stops && self->processing) {
        self->host->audio_thread = pthread_self();
        self->plugin->stop_processing(self->plugin);
        self->host->audio_thread = 0;
        self->processing = false;
    }
    return true;
}

/* Lets the runs reach the plugin again. `values` are those that it has, so the next run sends the host's where they
 * differ. */
PH_API void ph_clap_release(Processor *processor, const float *values, uint32_t latency)
{
    ClapProcessor *self = (ClapProcessor *)processor;
    for (uint32_t slot = 0; slot < self->parameter_count; slot++)
        self->parameters[slot].known = values[slot];
    self->latency = latency;
    self->holder = HELD_BY_NOBODY;
}

/* Has the next run take over values that the plugin has given itself. NaN leaves a control alone. */
PH_API void ph_clap_take_values(Processor *processor, const float *values)
{
    ClapProcessor *self = (ClapProcessor *)processor;
    for (uint32_t slot = 0; slot < self->parameter_count; slot++)
        self->parameters[slot].found = values[slot];
    self->has_found = true;
}
