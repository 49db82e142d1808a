#include "node/node.h"

#include <math.h>

#include "guard.h"

void node_enter(Node *node)
{
    unsigned open = 0;
    node->entered = (node->live || atomic_load_explicit(&node->kernel->processing, memory_order_relaxed)) &&
                    atomic_compare_exchange_strong(&node->gate, &open, GATE_RUNNING);
    if (node->entered)
        controls_stage(&node->controls);
}

void node_commit(Node *node)
{
    if (node->entered)
        controls_commit(&node->controls);
}

static float modulated_value(const Modulator *modulator, float sample)
{
    const float fraction = (sample - modulator->low) / (modulator->high - modulator->low);
    if (modulator->shape == MODULATE_SWITCH)
        return fraction > 0.5F ? modulator->at_high : modulator->at_low;
    if (fraction <= 0 || fraction >= 1)
        return fraction <= 0 ? modulator->at_low : modulator->at_high;
    const float value = modulator->at_low + fraction * (modulator->at_high - modulator->at_low);
    return modulator->shape == MODULATE_WHOLE ? rintf(value) : value;
}

void node_modulate(Node *node, Modulator *modulator, float sample)
{
    if (!node->entered || isnan(sample))
        return;
    const float value = modulated_value(modulator, sample);
    if (value != modulator->last) {
        modulator->last = node->controls.live[modulator->slot] = value;
        modulator->unreported = true;
        controls_request(&node->controls, modulator->slot, value);
    }
    if (modulator->unreported) {
        const Message message = {MESSAGE_CONTROL, node->id, modulator->slot, float_bits(value)};
        modulator->unreported = !kernel_post(node->kernel, QUEUE_PLUGINS, message, NULL, 0);
    }
}

void node_set_control(Node *node, uint32_t slot, float value)
{
    if (node->controls.live[slot] == value)
        return;
    node->controls.live[slot] = value;
    controls_request(&node->controls, slot, value);
    kernel_post(node->kernel, QUEUE_PLUGINS, (Message){MESSAGE_CONTROL, node->id, slot, float_bits(value)}, NULL, 0);
}

/* Returns the dry signal for an audio output: the input with the same number, or else the last input. Returns NULL
 * for a CV output, and for a plugin without audio inputs. */
static const float *dry_source(const Node *node, uint32_t stream)
{
    const uint32_t inputs = node_streams(node, AUDIO_IN);
    const uint32_t output = stream - node->first[AUDIO_OUT];
    if (inputs == 0 || stream >= node->first[CV_OUT])
        return NULL;
    return node->buffers[output < inputs ? output : inputs - 1];
}

/* Fills the outputs without calling the plugin. They get the dry signal if `pass_dry` is set, and silence otherwise. */
static void run_without_plugin(Node *node, uint32_t frames, bool pass_dry)
{
    for (uint32_t stream = node->first[AUDIO_OUT]; stream < node->first[MIDI_OUT]; stream++) {
        const float *dry = pass_dry ? dry_source(node, stream) : NULL;
        if (dry)
            dsp_copy(node->buffers[stream], dry, frames);
        else
            dsp_clear(node->buffers[stream], frames);
    }
    node_prepare_midi_outputs(node, pass_dry, false);
    for (uint32_t stream = node->first[MIDI_IN]; stream < node->first[AUDIO_OUT]; stream++)
        if (midi_at(node->buffers[stream], 0))
            node->missed_input = true;
    if (pass_dry)
        node_drop_host_midi(node);
}

/* Stores the position, and returns whether it differs from the one that the plugin was last given. */
static bool update_position(Node *node, const Position *position)
{
    const Position *last = &node->position;
    const bool moved = !node->position_known || position->rolling != last->rolling || position->frame != last->frame ||
                       position->beats_per_minute != last->beats_per_minute ||
                       position->beats_per_bar != last->beats_per_bar || position->has_bars != last->has_bars ||
                       position->bar != last->bar || position->bar_beat != last->bar_beat;
    node->position = *position;
    node->position_known = true;
    return moved;
}

void node_run_block(Node *node, uint32_t offset, uint32_t frames, const Position *position, bool send_position)
{
    const Block block = {node->block_buffers, offset, frames, send_position ? position : NULL};
    controls_before_run(&node->controls, node->kernel, position);
    node->processor->run(node->processor, &block);
    if (controls_after_run(&node->controls) &&
        !kernel_post(node->kernel, QUEUE_PLUGINS, (Message){MESSAGE_OUTPUTS, node->id, 0, 0}, NULL, 0))
        atomic_store(&node->controls.memory->outputs_pending, 0);
}

/* Runs one block and checks its output. A block with NaN or infinity is replaced by the dry signal, or by silence if
 * the dry signal is not finite either. */
static void run_checked(Node *node, uint32_t offset, uint32_t frames, const Position *position, bool moved)
{
    node_run_block(node, offset, frames, position, moved);
    bool finite = true;
    for (uint32_t stream = node->first[AUDIO_OUT]; stream < node->first[MIDI_OUT]; stream++)
        finite &= dsp_is_finite(node->block_buffers[stream], frames);
    if (finite)
        return;
    for (uint32_t stream = node->first[AUDIO_OUT]; stream < node->first[MIDI_OUT]; stream++) {
        const float *dry = dry_source(node, stream);
        if (dry && dsp_is_finite(dry + offset, frames))
            dsp_scale(node->block_buffers[stream], dry + offset, &node->bypass.send, frames);
        else
            dsp_clear(node->block_buffers[stream], frames);
    }
    node_bad_samples(node);
}

static void run_through_bypass(Node *node, uint32_t offset, uint32_t frames, const Position *position, bool moved)
{
    for (uint32_t stream = 0; stream < node_streams(node, AUDIO_IN); stream++) {
        float *send = node->send_buffers + (size_t)stream * node->processor->max_frames;
        dsp_scale(send, node->block_buffers[stream], &node->bypass.send, frames);
        node->block_buffers[stream] = send;
    }
    run_checked(node, offset, frames, position, moved);
    for (uint32_t stream = node->first[AUDIO_OUT]; stream < node->first[MIDI_OUT]; stream++) {
        const float *dry = dry_source(node, stream);
        bypass_mix(&node->bypass, node->block_buffers[stream], dry ? dry + offset : NULL, frames);
    }
    bypass_advance(&node->bypass, frames);
}

static void run_in_blocks(Node *node, uint32_t frames, const Position *position)
{
    const uint32_t max_frames = node->processor->max_frames;
    bool moved = node->processor->wants_position && update_position(node, position);
    for (uint32_t offset = 0; offset < frames; offset += max_frames, moved = false) {
        const uint32_t length = frames - offset < max_frames ? frames - offset : max_frames;
        for (uint32_t stream = 0; stream < node->first[MIDI_IN]; stream++)
            node->block_buffers[stream] = (float *)node->buffers[stream] + offset;
        for (uint32_t stream = node->first[AUDIO_OUT]; stream < node->first[MIDI_OUT]; stream++)
            node->block_buffers[stream] = (float *)node->buffers[stream] + offset;
        if (bypass_is_off(&node->bypass))
            run_checked(node, offset, length, position, moved);
        else
            run_through_bypass(node, offset, length, position, moved);
    }
}

static bool can_sleep(Node *node, BypassMode mode)
{
    return mode == BYPASS_SLEEP && ramp_stays_at(&node->bypass.send, 0) && ramp_stays_at(&node->bypass.wet, 0) &&
           (!node->filtered_midi || node->sound_ended) && !node->processor->has_messages(node->processor);
}

static void record_time(NodeMemory *memory, uint64_t elapsed)
{
    const uint32_t ns = elapsed < INT32_MAX ? (uint32_t)elapsed : INT32_MAX;
    const uint32_t runs = atomic_load_explicit(&memory->runs, memory_order_relaxed);
    atomic_store_explicit(&memory->run_ns[runs % RUN_TIMES], ns, memory_order_relaxed);
    atomic_store_explicit(&memory->runs, runs + 1, memory_order_release);
    if (ns > atomic_load_explicit(&memory->longest_run_ns, memory_order_relaxed))
        atomic_store_explicit(&memory->longest_run_ns, ns, memory_order_relaxed);
}

typedef struct {
    Node *node;
    uint32_t frames;
    const Position *position;
} Cycle;

static void run_entered(void *argument)
{
    const Cycle *cycle = argument;
    Node *node = cycle->node;
    const uint32_t frames = cycle->frames;
    const float *extras = node->controls.live + node->controls.port_count;
    const BypassMode mode = (BypassMode)extras[SLOT_BYPASS_MODE];
    const bool bypassed = extras[SLOT_BYPASS] > 0.5F && mode != BYPASS_BY_PLUGIN;
    const bool switched = node->bypass.started && bypassed != node->bypass.engaged;
    if (node->processor->fixed_frames && frames % node->processor->max_frames != 0) {
        run_without_plugin(node, frames, bypassed); /* This lasts until Java has made an instance for the new period. */
        return;
    }
    bypass_update(&node->bypass, bypassed, mode);
    if (can_sleep(node, mode)) {
        run_without_plugin(node, frames, true);
        return;
    }
    node_prepare_midi_outputs(node, bypassed, switched);
    node_route_midi(node);
    run_in_blocks(node, frames, cycle->position);
}

/* Passes the dry signal for a plugin that has faulted. It engages the bypass, so that the replacement instance fades
 * in from the dry signal. */
static void run_faulted(Node *node, uint32_t frames)
{
    const bool fresh = !node->bypass.engaged;
    run_without_plugin(node, frames, true);
    if (fresh)
        node_prepare_midi_outputs(node, true, true);
    bypass_update(&node->bypass, true, BYPASS_HARD);
    controls_reset_triggers(&node->controls); /* Otherwise the trigger that caused the fault would fire again. */
}

void node_run(Node *node, uint32_t frames, const Position *position)
{
    if (!node->entered) {
        run_without_plugin(node, frames, node->bypass.engaged && (node->live || node->kernel->processing));
        return;
    }
    const uint64_t start = now_ns();
    const int fault = node->fault ? 0 : guard_call(run_entered, &(Cycle){node, frames, position});
    if (fault)
        node_fault(node, fault);
    if (node->fault)
        run_faulted(node, frames);
    record_time(node->controls.memory, now_ns() - start);
    atomic_fetch_and(&node->gate, ~(unsigned)GATE_RUNNING);
}
