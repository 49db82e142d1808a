/* Runs a plan on interleaved frames from Java, as fast as it can. Thread: the one that renders. */
#include <math.h>

#include "plan/plan.h"

/* Nobody is listening, so plugins are told that they may take their time. */
PH_API void ph_offline_begin(Kernel *kernel)
{
    kernel->freewheeling = true;
}

PH_API void ph_offline_clear_midi(MidiBuffer *buffer)
{
    midi_clear(buffer);
}

PH_API void ph_offline_add_midi(MidiBuffer *buffer, uint32_t frame, const uint8_t *bytes, uint32_t size)
{
    midi_append(buffer, frame, bytes, size);
}

/* Before each cycle, the `port` object of every binding is its buffer; audio ports are listed by channel here. */
PH_API void ph_offline_run(Plan *plan, Crew *crew, uint32_t frames, const float *in, float *const *in_ports,
                           int in_channels, float *out, float *const *out_ports, int out_channels, int rolling,
                           int64_t frame, double beats)
{
    const float per_bar = plan->kernel->beats_per_bar;
    const Position position = {rolling != 0,   true,    frame, (int64_t)(beats / per_bar),     fmod(beats, per_bar),
                               TICKS_PER_BEAT, per_bar, plan->kernel->beats_per_minute, BEAT_UNIT};
    for (int channel = 0; channel < in_channels; channel++)
        for (uint32_t i = 0; i < frames; i++)
            in_ports[channel][i] = in[(size_t)i * in_channels + channel];
    for (int32_t i = 0; i < plan->binding_count; i++)
        plan->objects[plan->bindings[i].buffer] = plan->objects[plan->bindings[i].port];
    const uint64_t mode = dsp_flush_denormals();
    plan_run(plan, crew, frames, &position);
    dsp_restore_mode(mode);
    for (int channel = 0; channel < out_channels; channel++)
        for (uint32_t i = 0; i < frames; i++)
            out[(size_t)i * out_channels + channel] = out_ports[channel][i];
}
