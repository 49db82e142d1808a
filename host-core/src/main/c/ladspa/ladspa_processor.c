#include "ladspa/ladspa_processor.h"

#include <math.h>

#include "fault_site.h"
#include "ladspa/controller_map.h"

enum { BANK_COARSE = 0, BANK_FINE = 32, MAX_EVENTS = MIDI_BUFFER_BYTES / 16 };

typedef struct {
    uint32_t port;
    float *connected;
} Stream;

typedef struct {
    Processor processor;
    Node *node;
    LadspaFunctions functions;
    void *plugin;
    ControllerMap controllers;
    uint32_t bank;          /* The next program change uses this bank. */
    SequencerEvent *events; /* This is NULL unless the plugin is a synth. */
    Stream streams[];
} LadspaProcessor;

/* Selects a program, which may overwrite the plugin's control inputs. If `takes_values` is set, the new values are
 * kept and reported to Java. Otherwise they are undone. */
static void select_program(LadspaProcessor *self, uint32_t program, bool takes_values)
{
    Controls *controls = &self->node->controls;
    memcpy(controls->staged, controls->live, controls->port_count * sizeof(float));
    self->functions.select_program(self->plugin, self->bank, program);
    for (uint32_t port = 0; port < controls->port_count; port++) {
        const float chosen = controls->live[port];
        if (controls->roles[port] != ROLE_INPUT || chosen == controls->staged[port])
            continue;
        controls->live[port] = controls->staged[port];
        if (takes_values && isfinite(chosen))
            node_set_control(self->node, port, chosen);
    }
}

/* Handles the MIDI that DSSI leaves to the host: program changes, bank selects and mapped controllers. Returns true
 * for a control change that the plugin must not receive. */
static bool intercept(LadspaProcessor *self, const MidiEvent *event)
{
    const uint8_t status = event->bytes[0] & 0xF0;
    const uint8_t number = event->size > 1 ? event->bytes[1] & 0x7F : 0;
    if (status == 0xC0 && event->size > 1 && self->functions.select_program) {
        const ProgramChange change = {self->bank, number};
        select_program(self, number, true);
        kernel_post(self->node->kernel, QUEUE_PLUGINS, (Message){MESSAGE_PLUGIN_DATA, self->node->id, 0, 0}, &change,
                    sizeof change);
    }
    if (status != 0xB0 || event->size < 3)
        return false;
    const uint8_t value = event->bytes[2] & 0x7F;
    if (number == BANK_COARSE)
        self->bank = (uint32_t)value << 7 | (self->bank & 0x7F);
    if (number == BANK_FINE)
        self->bank = (self->bank & ~0x7FU) | value;
    return number == BANK_COARSE || number == BANK_FINE ||
           controller_map_apply(&self->controllers, self->node, number, value);
}

static unsigned long read_midi(LadspaProcessor *self, const Block *block)
{
    const MidiBuffer *midi = block->buffers[self->node->first[MIDI_IN]];
    const MidiEvent *event;
    unsigned long count = 0;
    for (uint32_t at = 0; midi && (event = midi_at(midi, at)); at += midi_span(event))
        if (block_holds(block, event->frame) && !intercept(self, event))
            count += sequencer_event_of(&self->events[count], event, event->frame - block->offset);
    return count;
}

static bool is_audio(const Node *node, uint32_t stream)
{
    return stream < node->first[MIDI_IN] || stream >= node->first[AUDIO_OUT];
}

static void run(Processor *processor, const Block *block)
{
    LadspaProcessor *self = (LadspaProcessor *)processor;
    for (uint32_t i = 0; i < self->node->first[STREAM_KINDS]; i++) {
        Stream *stream = &self->streams[i];
        if (is_audio(self->node, i) && stream->connected != block->buffers[i]) {
            stream->connected = block->buffers[i];
            self->functions.connect_port(self->plugin, stream->port, stream->connected);
        }
    }
    if (!self->events) {
        self->functions.run(self->plugin, block->frames);
        return;
    }
    unsigned long count = read_midi(self, block);
    if (self->functions.run_synth)
        self->functions.run_synth(self->plugin, block->frames, self->events, count);
    else /* The instance has its own copy of the library, so it is the only one to run. */
        self->functions.run_multiple_synths(1, &self->plugin, block->frames, &self->events, &count);
}

static bool is_always_idle(Processor *processor)
{
    (void)processor;
    return true;
}

static bool has_no_messages(Processor *processor)
{
    (void)processor;
    return false;
}

/* Creates the processor and connects every port. Audio ports point to a block of silence until the first run.
 * `ports` holds the port index of each stream. Release the result with ph_free. */
PH_API Processor *ph_ladspa_new(Node *node, const LadspaFunctions *functions, void *plugin, const uint32_t *ports,
                                const ControllerMapping *mappings, uint32_t mapping_count, uint32_t max_frames)
{
    const uint32_t count = node->first[STREAM_KINDS];
    const uint32_t event_count = node_streams(node, MIDI_IN) > 0 ? MAX_EVENTS : 0;
    LadspaProcessor *self =
        resident_alloc(sizeof(LadspaProcessor) + count * sizeof(Stream) + max_frames * sizeof(float) +
                       mapping_count * sizeof(ControllerMapping) + event_count * sizeof(SequencerEvent));
    if (!self)
        return NULL;
    float *idle = (float *)(void *)(self->streams + count);
    ControllerMapping *own_mappings = (ControllerMapping *)(void *)(idle + max_frames);
    for (uint32_t i = 0; i < mapping_count; i++)
        own_mappings[i] = mappings[i];
    self->processor = (Processor){run,
                                  has_no_messages,
                                  is_always_idle,
                                  max_frames,
                                  false,
                                  false,
                                  fault_site_library_of(__extension__(const void *) functions->connect_port)};
    self->node = node;
    self->functions = *functions;
    self->plugin = plugin;
    self->controllers = (ControllerMap){.mappings = own_mappings, .count = mapping_count};
    self->events = event_count > 0 ? (SequencerEvent *)(void *)(own_mappings + mapping_count) : NULL;
    for (uint32_t port = 0; port < node->controls.port_count; port++)
        if (node->controls.roles[port] != ROLE_NONE)
            functions->connect_port(plugin, port, &node->controls.live[port]);
    for (uint32_t i = 0; i < count; i++) {
        self->streams[i] = (Stream){ports[i], idle};
        if (is_audio(node, i))
            functions->connect_port(plugin, ports[i], idle);
    }
    return &self->processor;
}

/* Copies Java's current values to the plugin's ports. The node must be paused. */
PH_API void ph_ladspa_take_values(Processor *processor)
{
    Controls *controls = &((LadspaProcessor *)processor)->node->controls;
    controls_stage(controls);
    controls_commit(controls);
}

/* Selects a program. The node must be paused. */
PH_API void ph_ladspa_select_program(Processor *processor, uint32_t bank, uint32_t program, int takes_values)
{
    LadspaProcessor *self = (LadspaProcessor *)processor;
    self->bank = bank;
    select_program(self, program, takes_values != 0);
}
