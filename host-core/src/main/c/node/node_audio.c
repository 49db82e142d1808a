/* A node's audio around its plugin: the dry signal, the bypass, and the checks for NaN and infinity. */
#include "guard.h"
#include "node/node.h"

/* Returns the dry signal for an output stream. It is NULL for a CV output, and for a plugin without audio inputs. */
static const float *dry_source(const Node *node, uint32_t stream)
{
    const int32_t input = stream < node->first[CV_OUT] ? node->dry_inputs[stream - node->first[AUDIO_OUT]] : -1;
    return input < 0 ? NULL : node->buffers[input];
}

void node_pass_dry(Node *node, uint32_t frames, float level)
{
    for (uint32_t stream = node->first[AUDIO_OUT]; stream < node->first[MIDI_OUT]; stream++) {
        const float *dry = level > 0 ? dry_source(node, stream) : NULL;
        if (dry && level == 1) {
            dsp_copy(node->buffers[stream], dry, frames);
            continue;
        }
        dsp_clear(node->buffers[stream], frames);
        if (dry)
            dsp_add_scaled(node->buffers[stream], dry, &(Ramp){1, 1, 0}, level, frames);
    }
}

/* Replaces NaN and infinity in the inputs, because one such sample stays in a filter or a delay line for good. */
static void clean_inputs(Node *node, uint32_t frames)
{
    for (uint32_t stream = 0; stream < node->first[MIDI_IN]; stream++) {
        if (!dsp_is_finite(node->block_buffers[stream], frames)) {
            dsp_clean(node_spare_buffer(node, stream), node->block_buffers[stream], frames);
            node->block_buffers[stream] = node_spare_buffer(node, stream);
            node_bad_samples(node, true);
        }
    }
}

/* Replaces an output block that has NaN or infinity with the dry signal, or with silence if that is not finite either.
 * A plugin whose output stays bad for a second counts as faulted, so that it is restarted. */
static void check_outputs(Node *node, uint32_t offset, uint32_t frames)
{
    bool finite = true;
    for (uint32_t stream = node->first[AUDIO_OUT]; stream < node->first[MIDI_OUT]; stream++)
        finite &= dsp_is_finite(node->block_buffers[stream], frames);
    node->bad_frames = finite ? 0 : node->bad_frames + frames;
    if (finite)
        return;
    for (uint32_t stream = node->first[AUDIO_OUT]; stream < node->first[MIDI_OUT]; stream++) {
        const float *dry = dry_source(node, stream);
        if (dry && dsp_is_finite(dry + offset, frames))
            dsp_scale(node->block_buffers[stream], dry + offset, &node->bypass.send, frames);
        else
            dsp_clear(node->block_buffers[stream], frames);
    }
    node_bad_samples(node, false);
    if (node->bad_frames > node->sample_rate)
        node_fault(node, FAULT_STAYS_BAD);
}

static void measure_for_pause(Node *node, uint32_t offset, uint32_t frames)
{
    for (uint32_t stream = node->first[AUDIO_OUT]; stream < node->first[CV_OUT]; stream++) {
        const float *dry = dry_source(node, stream);
        node->pause.dry_energy += dry ? dsp_energy(dry + offset, frames) : 0;
        node->pause.wet_energy += dsp_energy(node->block_buffers[stream], frames);
    }
    node->pause.measured_frames += frames;
}

/* Applies :mix and :level. They are part of the effect, so the bypass takes them out too, and the dry side is what the
 * plugin was sent. */
static void blend_outputs(Node *node, uint32_t frames)
{
    const float *extras = node->controls.live + node->controls.port_count;
    const bool bypassed_by_plugin = extras[SLOT_BYPASS] > 0.5F && extras[SLOT_BYPASS_MODE] == BYPASS_BY_PLUGIN;
    if (!blend_begin(&node->blend, bypassed_by_plugin ? 1 : extras[SLOT_MIX],
                     bypassed_by_plugin ? 0 : extras[SLOT_LEVEL], node->sample_rate))
        return;
    for (uint32_t output = 0; output < node_streams(node, AUDIO_OUT); output++) {
        const int32_t input = node->dry_inputs[output];
        blend_output(&node->blend, output, node->block_buffers[node->first[AUDIO_OUT] + output],
                     input < 0 ? NULL : node->block_buffers[input], frames);
    }
    blend_end(&node->blend, frames);
}

void node_process_audio(Node *node, uint32_t offset, uint32_t frames, const Position *position, bool send_position)
{
    for (uint32_t stream = 0; stream < node->first[MIDI_IN]; stream++)
        node->block_buffers[stream] = (float *)node->buffers[stream] + offset;
    for (uint32_t stream = node->first[AUDIO_OUT]; stream < node->first[MIDI_OUT]; stream++)
        node->block_buffers[stream] = (float *)node->buffers[stream] + offset;
    clean_inputs(node, frames);

    const bool bypassing = !bypass_is_off(&node->bypass);
    for (uint32_t stream = 0; bypassing && stream < node_streams(node, AUDIO_IN); stream++) {
        dsp_scale(node_spare_buffer(node, stream), node->block_buffers[stream], &node->bypass.send, frames);
        node->block_buffers[stream] = node_spare_buffer(node, stream);
    }
    node_run_block(node, offset, frames, position, send_position);
    check_outputs(node, offset, frames);
    blend_outputs(node, frames);
    if (bypassing) {
        for (uint32_t stream = node->first[AUDIO_OUT]; stream < node->first[MIDI_OUT]; stream++) {
            const float *dry = dry_source(node, stream);
            bypass_mix(&node->bypass, node->block_buffers[stream], dry ? dry + offset : NULL, frames);
        }
        bypass_advance(&node->bypass, frames);
    }
    if (node->pause.request % 2 == 1)
        measure_for_pause(node, offset, frames);
}
