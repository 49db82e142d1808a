/* The functions with which Java creates, pauses and changes a node. None of them runs in a cycle. */
#include <math.h>
#include <stdlib.h>

#include "node/node.h"

enum { HOST_MIDI_BYTES = 4096 };

PH_API void ph_node_free(Node *node)
{
    if (node->suspect.uri)
        fatal_remove_suspect(&node->suspect);
    free(node->suspect.uri);
    blend_destroy(&node->blend);
    controls_destroy(&node->controls);
    free(node->buffers);
    free(node->spare_buffers);
    free(node->dry_inputs);
    free(node->midi_inputs);
    free(node->midi_outputs);
    free(node->host_midi);
    free(node);
}

/* Creates a node, which is paused and has no processor. `dry_inputs` has an entry for each audio output. */
PH_API Node *ph_node_new(Kernel *kernel, uint32_t id, NodeMemory *memory, const uint8_t *roles, uint32_t port_count,
                         const uint32_t *streams_by_kind, const int32_t *dry_inputs, float sample_rate, int live)
{
    Node *node = resident_alloc(sizeof(Node));
    if (!node)
        return NULL;
    node->kernel = kernel;
    node->id = id;
    node->live = live != 0;
    node->sample_rate = (uint32_t)sample_rate;
    node->gate = GATE_PAUSED;
    for (int kind = 0; kind < STREAM_KINDS; kind++)
        node->first[kind + 1] = node->first[kind] + streams_by_kind[kind];
    bypass_init(&node->bypass, sample_rate);
    const uint32_t streams = node->first[STREAM_KINDS];
    const bool takes_midi = node_streams(node, MIDI_IN) > 0;
    node->buffers = resident_alloc(2 * streams * sizeof(void *));
    node->dry_inputs = resident_alloc((node_streams(node, AUDIO_OUT) + 1) * sizeof(int32_t));
    node->midi_inputs = takes_midi ? resident_alloc(node_streams(node, MIDI_IN) * sizeof(NodeMidiInput)) : NULL;
    node->midi_outputs = resident_alloc((node_streams(node, MIDI_OUT) + 1) * sizeof(HeldNotes));
    node->host_midi = takes_midi ? queue_new(HOST_MIDI_BYTES) : NULL;
    node->channel = -1;
    if (!node->buffers || !node->dry_inputs || !node->midi_outputs ||
        (takes_midi && !(node->midi_inputs && node->host_midi)) ||
        !controls_init(&node->controls, memory, roles, port_count)) {
        ph_node_free(node);
        return NULL;
    }
    node->block_buffers = node->buffers + streams;
    for (uint32_t i = 0; i < node_streams(node, AUDIO_OUT); i++)
        node->dry_inputs[i] = dry_inputs[i];
    return node;
}

/* Gives the node the URI under which its plugin is blamed for ending the process. Call it once. */
PH_API void ph_node_set_uri(Node *node, const char *uri)
{
    node->suspect.uri = strdup(uri);
    if (node->suspect.uri)
        fatal_add_suspect(&node->suspect);
}

/* Starts the fade before a pause, or, on the next call, the fade back in. */
PH_API void ph_node_toggle_fade(Node *node)
{
    node->pause.request++;
}

/* Returns whether the fade before a pause is complete. */
PH_API int ph_node_is_faded(Node *node)
{
    return node->pause.faded == node->pause.request;
}

/* Keeps new control values from the plugin until it is idle, or for `timeout_ms` at most. So they arrive in the same
 * cycle as the state that its worker is loading. `enabled_slot` is the plugin's own bypass switch, or -1. */
PH_API void ph_node_defer_controls(Node *node, int32_t enabled_slot, uint32_t timeout_ms)
{
    node->enabled_slot = enabled_slot;
    node->defer_until_ns = now_ns() + (uint64_t)timeout_ms * 1000000U;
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
    float *spare = resident_alloc((node->first[STREAM_KINDS] + 1) * (size_t)processor->max_frames * sizeof(float));
    if (!spare)
        return false;
    free(node->spare_buffers);
    node->spare_buffers = spare;
    if (node->processor)
        node->releases |= RELEASE_OUTPUTS; /* The new instance will not end the old one's notes. */
    node->bad_frames = 0;
    node->processor = processor;
    node->suspect.library = processor->library;
    node->position_known = false;
    node->wants_position = processor->wants_position || node->controls.wants_position;
    return true;
}

/* Tells the node its plugin's latency, for the dry side of :mix. Returns false if memory has run out. */
PH_API int ph_node_set_latency(Node *node, uint32_t frames)
{
    return blend_set_latency(&node->blend, node_streams(node, AUDIO_OUT), frames);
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

/* Creates a modulator. Release it with ph_free. */
PH_API Modulator *ph_modulator_new(uint32_t slot, float low, float high, float at_low, float at_high, int shape)
{
    Modulator *modulator = resident_alloc(sizeof(Modulator));
    if (modulator)
        *modulator = (Modulator){slot, low, high, at_low, at_high, shape, NAN, false};
    return modulator;
}
