/* Runs the plugin of a paused node outside the cycles, on the calling thread, where nobody hears it. */
#include <stdlib.h>

#include "guard.h"
#include "node/node.h"

typedef struct {
    Node *node;
    uint32_t frames;
    const float *levels;
} Run;

/* Runs one block with constant audio inputs, no MIDI, and a transport that stands still. */
static void run_block(void *argument)
{
    const Run *run = argument;
    Node *node = run->node;
    const Position position = {.beats_per_bar = node->kernel->beats_per_bar,
                               .beats_per_minute = node->kernel->beats_per_minute};
    for (uint32_t stream = 0; stream < node->first[STREAM_KINDS]; stream++) {
        float *buffer = node_stream_is_midi(node, stream) ? NULL : node_spare_buffer(node, stream);
        for (uint32_t i = 0; buffer && i < run->frames; i++)
            buffer[i] = stream < node->first[CV_IN] ? run->levels[stream] : 0;
        node->block_buffers[stream] = buffer;
    }
    controls_stage(&node->controls);
    controls_commit(&node->controls);
    node_run_block(node, 0, run->frames, &position, false);
}

static void widen_ranges(const Run *run, float *lowest, float *highest)
{
    for (uint32_t output = 0; output < node_streams(run->node, AUDIO_OUT); output++) {
        const float *samples = node_spare_buffer(run->node, run->node->first[AUDIO_OUT] + output);
        for (uint32_t i = 0; i < run->frames; i++) {
            lowest[output] = samples[i] < lowest[output] ? samples[i] : lowest[output];
            highest[output] = samples[i] > highest[output] ? samples[i] : highest[output];
        }
    }
}

/* Runs blocks under a guard, which lasts for this call. It stops at a fault. */
static void run_blocks(Run run, uint32_t count, float *lowest, float *highest)
{
    Node *node = run.node;
    Guard *guard = calloc(1, sizeof(Guard));
    if (!guard)
        return;
    const uint64_t mode = dsp_flush_denormals();
    guard_watch(guard, &node->kernel->freewheeling);
    guard_attach(guard);
    for (; count > 0 && !node->fault; count--) {
        const int fault = guard_call(run_block, &run, node->suspect.uri);
        if (fault) {
            controls_reset_triggers(&node->controls);
            node_fault(node, fault);
        } else if (lowest) {
            widen_ranges(&run, lowest, highest);
        }
    }
    guard_detach();
    guard_unwatch(guard);
    free(guard);
    dsp_restore_mode(mode);
}

/* Runs the plugin for zero frames, so that it receives its values and messages. */
PH_API void ph_node_run_empty(Node *node)
{
    if (!node->fault)
        run_blocks((Run){node, 0, NULL}, 1, NULL, NULL);
}

/* Runs the plugin for whole blocks of at least `frames` in all, with each audio input at its constant in `levels`.
 * `lowest` and `highest` hold a range for each audio output, which is widened to include the samples. */
PH_API void ph_node_run_unheard(Node *node, uint32_t frames, const float *levels, float *lowest, float *highest)
{
    if (node->fault)
        return;
    const uint32_t block = node->processor->max_frames;
    node->controls.unheard = true;
    run_blocks((Run){node, block, levels}, (frames + block - 1) / block, lowest, highest);
    node->controls.unheard = false;
}
