#include "driver/jack_runner.h"

#include <jack/midiport.h>
#include <pthread.h>
#include <stdlib.h>

#include "driver/jack_midi.h"
#include "driver/volume.h"
#include "guard.h"

struct Runner {
    jack_client_t *client;
    ThreadPool *pool;
    /* If set, the plan handles the connections among the client's own ports, and JACK must add no signal to them. */
    bool routes_inside;
    Plan *_Atomic plan;
    atomic_bool parked; /* While this is set, cycles put out silence and call no plugin. */
    CycleCount cycles;
    SmoothGain volume;
    /* This lock keeps the plan alive during the latency callback. The audio thread never takes it. */
    pthread_mutex_t latency_lock;
    Guard guard;
};

static jack_port_t *port_of(const Plan *plan, const Binding *binding)
{
    return plan->objects[binding->port];
}

static bool is_output(const Binding *binding)
{
    return binding->kind >= AUDIO_OUT;
}

static void *notes_of(const Plan *plan, const Binding *binding)
{
    return binding->notes < 0 ? NULL : plan->objects[binding->notes];
}

static void silence(const Binding *binding, void *buffer, jack_nframes_t frames)
{
    if (binding->kind == AUDIO_OUT)
        dsp_clear(buffer, frames);
    if (binding->kind == MIDI_OUT)
        jack_midi_clear_buffer(buffer);
}

static void bind(const Runner *runner, Plan *plan, const Binding *binding, jack_nframes_t frames)
{
    if (binding->kind == MIDI_IN) {
        midi_clear(plan->objects[binding->buffer]);
        midi_port_read(plan->objects[binding->buffer], port_of(plan, binding), notes_of(plan, binding), frames);
        return;
    }
    void *buffer = jack_port_get_buffer(port_of(plan, binding), frames);
    if (binding->kind != MIDI_OUT)
        plan->objects[binding->buffer] = buffer;
    if (runner->routes_inside)
        silence(binding, buffer, frames);
}

static Position query_position(const Runner *runner, const Kernel *kernel, jack_nframes_t frames)
{
    jack_position_t jack;
    Position position = {.rolling = jack_transport_query(runner->client, &jack) == JackTransportRolling,
                         .frame = jack.frame,
                         .beats_per_bar = kernel->beats_per_bar,
                         .beats_per_minute = kernel->beats_per_minute};
    if (!kernel->freewheeling) {
        const jack_nframes_t used = jack_frames_since_cycle_start(runner->client);
        const uint64_t left = used < frames ? frames - used : 0;
        position.deadline_ns = now_ns() + left * 1000000000U / jack_get_sample_rate(runner->client);
    }
    if ((jack.valid & JackPositionBBT) && jack.ticks_per_beat > 0) {
        position.has_bars = true;
        position.bar = jack.bar - 1;
        position.bar_beat = jack.beat - 1 + jack.tick / jack.ticks_per_beat;
        position.ticks_per_beat = jack.ticks_per_beat;
        position.beats_per_bar = jack.beats_per_bar;
        position.beats_per_minute = (float)jack.beats_per_minute;
        position.beat_unit = (int32_t)jack.beat_type;
    }
    return position;
}

static void apply_volume(Runner *runner, const Plan *plan, jack_nframes_t frames)
{
    smooth_gain_aim(&runner->volume, volume_of(plan->kernel), jack_get_sample_rate(runner->client));
    for (const Binding *out = plan->bindings; out < plan->bindings + plan->binding_count; out++)
        if (out->to_card)
            smooth_gain_apply(&runner->volume, plan->objects[out->buffer], frames);
    smooth_gain_advance(&runner->volume, frames);
}

static int process(jack_nframes_t frames, void *argument)
{
    Runner *runner = argument;
    atomic_fetch_add(&runner->cycles, 1);
    Plan *plan = atomic_load(&runner->plan);
    if (plan && (runner->parked || !plan_takes(plan, frames))) {
        for (int32_t i = 0; i < plan->binding_count; i++)
            silence(&plan->bindings[i], jack_port_get_buffer(port_of(plan, &plan->bindings[i]), frames), frames);
    } else if (plan) {
        guard_attach(&runner->guard);
        dsp_flush_denormals();
        /* Outputs come first in the table, so they are cleared before JACK mixes them into an input. */
        for (int32_t i = 0; i < plan->binding_count; i++)
            bind(runner, plan, &plan->bindings[i], frames);
        const Position position =
            plan_wants_position(plan) ? query_position(runner, plan->kernel, frames) : (Position){0};
        plan_run(plan, runner->pool, frames, &position);
        if (runner->routes_inside)
            apply_volume(runner, plan, frames);
        for (const Binding *out = plan->bindings; out < plan->bindings + plan->binding_count; out++)
            if (out->kind == MIDI_OUT)
                midi_port_write(port_of(plan, out), plan->objects[out->buffer], notes_of(plan, out), frames);
    }
    atomic_fetch_add(&runner->cycles, 1);
    return 0;
}

/* Widens `range` to include the latencies of the ports connected to `port`. This client's own ports are skipped,
 * because the latency of a loop would grow without end. */
static void widen(const Runner *runner, jack_latency_range_t *range, const jack_port_t *port,
                  jack_latency_callback_mode_t mode, uint32_t extra)
{
    const char **peers = jack_port_get_connections(port);
    for (const char **name = peers; name && *name; name++) {
        jack_port_t *peer = jack_port_by_name(runner->client, *name);
        if (!peer || jack_port_is_mine(runner->client, peer))
            continue;
        jack_latency_range_t beyond;
        jack_port_get_latency_range(peer, mode, &beyond);
        range->min = beyond.min + extra < range->min ? beyond.min + extra : range->min;
        range->max = beyond.max + extra > range->max ? beyond.max + extra : range->max;
    }
    jack_free(peers);
}

/* Reports the latencies of the client's ports to JACK. Capture latency flows from inputs to outputs, and playback
 * latency flows the other way. Thread: JACK's notification thread. */
static void report_latency(jack_latency_callback_mode_t mode, void *argument)
{
    Runner *runner = argument;
    const bool to_outputs = mode == JackCaptureLatency;
    pthread_mutex_lock(&runner->latency_lock);
    const Plan *plan = atomic_load(&runner->plan);
    const int32_t count = plan ? plan->binding_count : 0;
    jack_latency_range_t range = {UINT32_MAX, 0};
    uint32_t own = 0;
    for (int32_t i = 0; i < count; i++) {
        const Binding *binding = &plan->bindings[i];
        if (is_output(binding) != to_outputs) {
            widen(runner, &range, port_of(plan, binding), mode, (uint32_t)binding->latency);
            own = (uint32_t)binding->latency > own ? (uint32_t)binding->latency : own;
        }
    }
    if (range.min > range.max)
        range.min = range.max = own;
    for (int32_t i = 0; i < count; i++) {
        const Binding *binding = &plan->bindings[i];
        jack_latency_range_t total = {range.min + binding->latency, range.max + binding->latency};
        if (is_output(binding) == to_outputs)
            jack_port_set_latency_range(port_of(plan, binding), mode, &total);
    }
    pthread_mutex_unlock(&runner->latency_lock);
}

/* Creates a runner, and installs its callbacks. The JACK client must be inactive. */
PH_API Runner *ph_runner_new(Kernel *kernel, jack_client_t *client, ThreadPool *pool, int routes_inside)
{
    Runner *runner = resident_alloc(sizeof(Runner));
    if (!runner)
        return NULL;
    runner->client = client;
    runner->pool = pool;
    runner->volume = smooth_gain_at(1);
    runner->routes_inside = routes_inside != 0;
    pthread_mutex_init(&runner->latency_lock, NULL);
    jack_set_process_callback(client, process, runner);
    jack_set_latency_callback(client, report_latency, runner);
    guard_watch(&runner->guard, &kernel->freewheeling);
    return runner;
}

/* Frees the runner. The JACK client must be closed first. */
PH_API void ph_runner_free(Runner *runner)
{
    guard_unwatch(&runner->guard);
    free(runner);
}

/* Sets the plan for the next cycle, which may be NULL. When this returns, the old plan is no longer in use. */
PH_API void ph_runner_set_plan(Runner *runner, Plan *plan)
{
    pthread_mutex_lock(&runner->latency_lock);
    atomic_store(&runner->plan, plan);
    pthread_mutex_unlock(&runner->latency_lock);
    await_cycle_end(&runner->cycles);
}

/* Makes all further cycles silent. When this returns, no cycle is inside a plugin. */
PH_API void ph_runner_park(Runner *runner)
{
    runner->parked = true;
    await_cycle_end(&runner->cycles);
}

/* Lets cycles run the plan again. The client must be inactive. The cycle count is reset, because JACK may have
 * cancelled the audio thread in the middle of a silent cycle. */
PH_API void ph_runner_unpark(Runner *runner)
{
    runner->cycles = 0;
    runner->parked = false;
}
