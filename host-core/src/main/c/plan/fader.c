#include "plan/fader.h"

static Ramp *gain_at(Fader *fader, uint32_t age)
{
    return &fader->gains[(fader->newest - age) % MAX_STAGES];
}

void fader_set_target(Fader *fader, bool open, uint32_t frames, uint32_t oldest)
{
    Ramp gain = *gain_at(fader, 0);
    ramp_advance(&gain, fader->last_frames);
    gain.target = open ? 1.0F : 0.0F;
    fader->newest++;
    *gain_at(fader, 0) = gain;
    fader->last_frames = frames;
    atomic_store_explicit(&fader->reached, gain_at(fader, oldest)->value, memory_order_relaxed);
}

void fader_run(Fader *fader, float *out, const float *in, uint32_t frames, uint32_t age)
{
    dsp_scale(out, in, gain_at(fader, age), frames);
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
        for (int i = 0; i < MAX_STAGES; i++)
            fader->gains[i] = (Ramp){fader->reached, fader->reached, 1.0F / (float)fade_frames};
    }
    return fader;
}

/* Returns the gain that the sound at the outlets has reached. */
PH_API float ph_fader_gain(Fader *fader)
{
    return fader->reached;
}

PH_API float ph_fader_take_peak(Fader *fader)
{
    return atomic_exchange(&fader->peak, 0.0F);
}
