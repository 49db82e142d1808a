/* The functions with which Java creates, pauses and changes a node. None of them runs in a cycle. */
#include <math.h>
#include <stdlib.h>

#include "guard.h"
#include "node/node.h"

enum { HOST_MIDI_BYTES = 4096 };

PH_API void ph_node_free(Node *node)
{
    controls_destroy(&node->controls);
    free(node->buffers);
    free(node->send_buffers);
    free(node->filtered_midi);
    free(node->host_midi);
    free(node);
}

/* Creates a node, which is paused and has no processor. */
PH_API Node *ph_node_new(Kernel *kernel, uint32_t id, NodeMemory *memory, const uint8_t *roles, uint32_t port_count,
                         const uint32_t *streams_by_kind, float sample_rate, int live)
{
    Node *node = resident_alloc(sizeof(Node));
    if (!node)
        return NULL;
    node->kernel = kernel;
    node->id = id;
    node->live = live != 0;
    node->gate = GATE_PAUSED;
    for (int kind = 0; kind < STREAM_KINDS; kind++)
        node->first[kind + 1] = node->first[kind] + streams_by_kind[kind];
    bypass_init(&node->bypass, sample_rate);
    const uint32_t streams = node->first[STREAM_KINDS];
    const bool takes_midi = node_streams(node, MIDI_IN) > 0;
    node->buffers = resident_alloc(2 * streams * sizeof(void *));
    node->filtered_midi = takes_midi ? resident_alloc(node_streams(node, MIDI_IN) * sizeof(MidiBuffer)) : NULL;
    node->host_midi = takes_midi ? queue_new(HOST_MIDI_BYTES) : NULL;
    node->channel = -1;
    if (!node->buffers || (takes_midi && !(node->filtered_midi && node->host_midi)) ||
        !controls_init(&node->controls, memory, roles, port_count)) {
        ph_node_free(node);
        return NULL;
    }
    node->block_buffers = node->buffers + streams;
    return node;
}

/* Closes the gate, and returns whether the audio thread is outside the node. Java repeats the call until it is. */
PH_API int ph_node_try_pause(Node *node)
{
    return !(atomic_fetch_or(&node->gate, GATE_PAUSED) & GATE_RUNNING);
}

PH_API void ph_node_resume(Node *node)
{
    atomic_fetch_and(&node->gate, ~(unsigned)GATE_PAUSED);
}

/* Replaces the processor of a paused node. The caller still owns both the old processor and the new one. */
PH_API int ph_node_set_processor(Node *node, Processor *processor)
{
    float *send_buffers = resident_alloc((node_streams(node, AUDIO_IN) + 1) * processor->max_frames * sizeof(float));
    if (!send_buffers)
        return false;
    free(node->send_buffers);
    node->send_buffers = send_buffers;
    node->processor = processor;
    node->position_known = false;
    node->wants_position = processor->wants_position || node->controls.wants_position;
    return true;
}

PH_API int ph_node_fault(Node *node)
{
    return node->fault;
}

/* Sets the fault code. A code of 0 lets the plugin be called again. */
PH_API void ph_node_set_fault(Node *node, int fault)
{
    node->fault = fault;
}

static void run_empty(void *argument)
{
    Node *node = argument;
    const Position position = {.beats_per_bar = node->kernel->beats_per_bar,
                               .beats_per_minute = node->kernel->beats_per_minute};
    for (uint32_t stream = 0; stream < node->first[STREAM_KINDS]; stream++) {
        const bool midi =
            stream >= node->first[MIDI_OUT] || (stream >= node->first[MIDI_IN] && stream < node->first[AUDIO_OUT]);
        node->block_buffers[stream] = midi ? NULL : node->send_buffers;
    }
    controls_stage(&node->controls);
    controls_commit(&node->controls);
    node_run_block(node, 0, 0, &position, false);
}

/* Runs the plugin of a paused node for zero frames on the calling thread, so that it receives its values and
 * messages. */
PH_API void ph_node_run_empty(Node *node)
{
    Guard *guard = node->fault ? NULL : calloc(1, sizeof(Guard));
    if (!guard)
        return;
    const uint64_t mode = dsp_flush_denormals();
    guard_watch(guard, &node->kernel->freewheeling);
    guard_attach(guard);
    const int fault = guard_call(run_empty, node);
    guard_detach();
    guard_unwatch(guard);
    free(guard);
    dsp_restore_mode(mode);
    if (fault) {
        controls_reset_triggers(&node->controls);
        node_fault(node, fault);
    }
}

/* Creates a modulator. Release it with ph_free. */
PH_API Modulator *ph_modulator_new(uint32_t slot, float low, float high, float at_low, float at_high, int shape)
{
    Modulator *modulator = resident_alloc(sizeof(Modulator));
    if (modulator)
        *modulator = (Modulator){slot, low, high, at_low, at_high, shape, NAN, false};
    return modulator;
}
