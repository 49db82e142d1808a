#include "node/node.h"

#include <math.h>

#include "guard.h"

void node_enter(Node *node, uint32_t oldest)
{
    node->blocks++;
    node->pending = (node->pending < oldest ? node->pending : oldest) + 1;
    unsigned open = 0;
    node->entered = (node->live || atomic_load_explicit(&node->kernel->processing, memory_order_relaxed)) &&
                    atomic_compare_exchange_strong(&node->gate, &open, GATE_RUNNING);
    if (!node->entered)
        return;
    controls_stage(&node->controls);
    /* Java sets the deadline before the values, so reading it after them cannot miss it. */
    uint64_t until = node->defer_until_ns;
    node->deferred = until != 0 && !node->fault && now_ns() < until && !node->processor->is_idle(node->processor);
    if (until != 0 && !node->deferred)
        atomic_compare_exchange_strong(&node->defer_until_ns, &until, 0);
}

void node_commit(Node *node)
{
    Controls *controls = &node->controls;
    if (!node->entered)
        return;
    if (node->pending > 1 && node->deferred)
        controls_queue_bypass(controls, node->blocks, node->enabled_slot);
    else if (node->pending > 1)
        controls_queue(controls, node->blocks);
    else if (node->deferred)
        controls_commit_bypass(controls, node->enabled_slot);
    else
        controls_commit(controls);
}

/* Applies the values that have waited for the node's next block. */
static void apply_queued(Node *node)
{
    if (node->controls.queue.count > 0)
        controls_apply_queued(&node->controls, node->blocks - node->pending + 1);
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
    apply_queued(node);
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

/* Runs a cycle without the plugin. The dry signal passes at `level`, and so does a MIDI effect's MIDI if `bypassed` is
 * set. The plugin gets the cycle's MIDI later if `keep_midi` is set. */
static void run_without_plugin(Node *node, uint32_t frames, float level, bool bypassed, bool keep_midi)
{
    node_pass_dry(node, frames, level);
    node_prepare_midi_outputs(node, bypassed, false);
    node_skip_midi(node, keep_midi);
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
    const Block block = {node->block_buffers, offset, frames, send_position ? position : NULL, position->deadline_ns};
    controls_before_run(&node->controls, node->kernel, position);
    node->processor->run(node->processor, &block);
    if (controls_after_run(&node->controls) &&
        !kernel_post(node->kernel, QUEUE_PLUGINS, (Message){MESSAGE_OUTPUTS, node->id, 0, 0}, NULL, 0))
        atomic_store(&node->controls.memory->outputs_pending, 0);
}

static void run_in_blocks(Node *node, uint32_t frames, const Position *position)
{
    const uint32_t max_frames = node->processor->max_frames;
    bool moved = node->processor->wants_position && update_position(node, position);
    for (uint32_t offset = 0; offset < frames; offset += max_frames, moved = false) {
        const uint32_t length = frames - offset < max_frames ? frames - offset : max_frames;
        node_process_audio(node, offset, length, position, moved);
    }
}

static bool can_sleep(Node *node, BypassMode mode)
{
    return mode == BYPASS_SLEEP && node->bypass.engaged && bypass_is_complete(&node->bypass) &&
           (!node->midi_inputs || node->sound_ended) && !node->processor->has_messages(node->processor);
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

/* Returns the level at which the dry signal stands in during a pause. It matches the plugin's output, but never exceeds
 * the input, so that a plugin which attenuates leaves no burst. */
static float level_for_pause(const Node *node)
{
    const float ratio = node->pause.wet_energy / node->pause.dry_energy;
    const bool bypassed = node->controls.live[node->controls.port_count + SLOT_BYPASS] > 0.5F;
    return bypassed || ratio >= 1 ? 1 : ratio > 0 ? sqrtf(ratio) : 0;
}

/* Sets the bypass's targets for this cycle, and returns whether a player has just switched it. If Java wants a pause,
 * the plugin's output is first measured for 5 ms and then faded out. */
static bool update_bypass(Node *node, unsigned pause_request, bool bypassed, BypassMode mode)
{
    Pause *pause = &node->pause;
    const bool was_engaged = node->bypass.engaged;
    const bool started = node->bypass.started;
    if (pause_request % 2 == 0) {
        pause->measured_frames = 0;
        pause->dry_energy = pause->wet_energy = 0;
    }
    if (pause_request % 2 == 1 && started && (was_engaged || pause->measured_frames >= node->sample_rate / 200))
        bypass_pause(&node->bypass, level_for_pause(node));
    else
        bypass_update(&node->bypass, bypassed, mode);
    const bool switched = started && was_engaged != node->bypass.engaged;
    if (switched && node->bypassed_by_fault) {
        node->releases |= RELEASE_OUTPUTS;
        node->bypassed_by_fault = false;
        return false;
    }
    return switched;
}

static void run_entered(void *argument)
{
    const Cycle *cycle = argument;
    Node *node = cycle->node;
    const uint32_t frames = cycle->frames;
    const float *extras = node->controls.live + node->controls.port_count;
    const BypassMode mode = (BypassMode)extras[SLOT_BYPASS_MODE];
    const bool bypassed = extras[SLOT_BYPASS] > 0.5F && mode != BYPASS_BY_PLUGIN;
    const unsigned pause_request = node->pause.request;
    if (node->processor->fixed_frames && frames % node->processor->max_frames != 0) {
        /* This lasts until Java has made an instance for the new period, which then fades in. */
        bypass_pause_now(&node->bypass, extras[SLOT_BYPASS] > 0.5F ? 1 : 0);
        run_without_plugin(node, frames, node->bypass.dry_level, node->bypass.engaged, !node->bypass.engaged);
    } else {
        const bool switched = update_bypass(node, pause_request, bypassed, mode);
        if (can_sleep(node, mode)) {
            run_without_plugin(node, frames, 1, true, false);
        } else {
            node_prepare_midi_outputs(node, node->bypass.engaged, switched);
            node_route_midi(node);
            run_in_blocks(node, frames, cycle->position);
        }
    }
    if (pause_request % 2 == 1 && bypass_is_complete(&node->bypass))
        node->pause.faded = pause_request;
}

/* Passes the dry signal for a plugin that has faulted. It engages the bypass, so that the replacement instance fades in
 * from the dry signal. */
static void run_faulted(Node *node, uint32_t frames)
{
    node_pass_dry(node, frames, 1);
    if (!node->bypass.engaged) {
        node->releases |= RELEASE_OUTPUTS;
        node->bypassed_by_fault = true;
    }
    node_prepare_midi_outputs(node, true, false);
    node_skip_midi(node, false);
    node->bypass.pausing = false;
    bypass_update(&node->bypass, true, BYPASS_HARD);
    controls_reset_triggers(&node->controls); /* Otherwise the trigger that caused the fault would fire again. */
    node->pause.faded = node->pause.request;
}

/* Runs a cycle in which the node is paused, or in which processing is off. */
static void run_outside_gate(Node *node, uint32_t frames)
{
    const bool processing = node->live || node->kernel->processing;
    const bool bypassed = processing && node->bypass.engaged;
    const float level = bypassed || (processing && node->bypass.pausing) ? node->bypass.dry_level : 0;
    run_without_plugin(node, frames, level, bypassed, processing && !bypassed);
}

/* Applies :share. It belongs to the path and not to the effect, so it also holds for the dry signal. */
static void apply_share(Node *node, uint32_t frames)
{
    if (node->entered) {
        const float share = node->controls.live[node->controls.port_count + SLOT_SHARE];
        const float wanted = share < 0 ? 0 : share < 1 ? share : 1;
        node->share = node->share_known ? node->share : smooth_gain_at(wanted);
        smooth_gain_aim(&node->share, wanted, node->sample_rate);
        node->share_known = true;
    }
    if (!node->share_known || smooth_gain_stays_at(&node->share, 1))
        return;
    for (uint32_t stream = node->first[AUDIO_OUT]; stream < node->first[CV_OUT]; stream++)
        smooth_gain_apply(&node->share, node->buffers[stream], frames);
    smooth_gain_advance(&node->share, frames);
}

void node_run(Node *node, uint32_t frames, const Position *position)
{
    if (node->entered) {
        apply_queued(node);
        const uint64_t start = now_ns();
        const int fault =
            node->fault ? 0 : guard_call(run_entered, &(Cycle){node, frames, position}, node->suspect.uri);
        if (fault)
            node_fault(node, fault);
        if (node->fault)
            run_faulted(node, frames);
        record_time(node->controls.memory, now_ns() - start);
    } else {
        run_outside_gate(node, frames);
    }
    apply_share(node, frames);
    node_track_midi_outputs(node);
    node->pending--;
}

void node_leave(Node *node)
{
    if (node->entered)
        atomic_fetch_and(&node->gate, ~(unsigned)GATE_RUNNING);
}
