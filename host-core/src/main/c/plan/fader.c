#include "plan/fader.h"

void fader_set_target(Fader *fader, bool open, uint32_t frames)
{
    ramp_advance(&fader->gain, fader->last_frames);
    fader->gain.target = open ? 1.0F : 0.0F;
    fader->last_frames = frames;
    atomic_store_explicit(&fader->reached, fader->gain.value, memory_order_relaxed);
}

void fader_run(Fader *fader, float *out, const float *in, uint32_t frames)
{
    dsp_scale(out, in, &fader->gain, frames);
    const float peak = dsp_peak(out, frames);
    if (peak > atomic_load_explicit(&fader->peak, memory_order_relaxed))
        atomic_store_explicit(&fader->peak, peak, memory_order_relaxed);
}

/* Creates a fader. Release it with ph_free. */
PH_API Fader *ph_fader_new(int open, uint32_t fade_frames)
{
    Fader *fader = resident_alloc(sizeof(Fader));
    if (fader) {
        fader->reached = open ? 1.0F : 0.0F;
        fader->gain = (Ramp){fader->reached, fader->reached, 1.0F / (float)fade_frames};
    }
    return fader;
}

/* Returns the gain at the start of the latest cycle. */
PH_API float ph_fader_gain(Fader *fader)
{
    return fader->reached;
}

PH_API float ph_fader_take_peak(Fader *fader)
{
    return atomic_exchange(&fader->peak, 0.0F);
}
