#include "driver/offline.h"

#include <math.h>

/* Turns freewheeling on, which tells plugins that they need not keep up with real time. Returns a guard for
 * ph_offline_run; release it with ph_free. */
PH_API Guard *ph_offline_begin(Kernel *kernel)
{
    kernel->freewheeling = true;
    return resident_alloc(sizeof(Guard));
}

PH_API void ph_offline_clear_midi(MidiBuffer *buffer)
{
    midi_clear(buffer);
}

PH_API void ph_offline_add_midi(MidiBuffer *buffer, uint32_t frame, const uint8_t *bytes, uint32_t size)
{
    midi_append(buffer, frame, bytes, size);
}

PH_API void ph_offline_read_channel(float *channel, const float *interleaved, int stride, uint32_t frames)
{
    for (uint32_t i = 0; i < frames; i++)
        channel[i] = interleaved[(size_t)i * stride];
}

/* Copies a channel into interleaved frames, and clips it to `limit`. Returns how many samples were clipped. */
PH_API uint32_t ph_offline_write_channel(float *interleaved, int stride, const float *channel, uint32_t frames,
                                         float limit)
{
    uint32_t clipped = 0;
    for (uint32_t i = 0; i < frames; i++) {
        const bool beyond = fabsf(channel[i]) > limit;
        interleaved[(size_t)i * stride] = beyond ? copysignf(limit, channel[i]) : channel[i];
        clipped += beyond;
    }
    return clipped;
}

/* Runs one cycle on the calling thread. The `port` of each binding must be the buffer itself. */
PH_API void ph_offline_run(Plan *plan, ThreadPool *pool, Guard *guard, uint32_t frames, int rolling, int64_t frame,
                           double beats)
{
    const float per_bar = plan->kernel->beats_per_bar;
    const Position position = {.rolling = rolling != 0,
                               .has_bars = true,
                               .frame = frame,
                               .bar = (int64_t)(beats / per_bar),
                               .bar_beat = fmod(beats, per_bar),
                               .ticks_per_beat = TICKS_PER_BEAT,
                               .beats_per_bar = per_bar,
                               .beats_per_minute = plan->kernel->beats_per_minute,
                               .beat_unit = BEAT_UNIT};
    for (int32_t i = 0; i < plan->binding_count; i++)
        plan->objects[plan->bindings[i].buffer] = plan->objects[plan->bindings[i].port];
    const uint64_t mode = dsp_flush_denormals();
    guard_attach(guard);
    plan_run(plan, pool, frames, &position);
    guard_detach();
    dsp_restore_mode(mode);
}
