#include "node/bypass.h"

static const float FADE_SECONDS = 0.010F;

/* Outside of trails the feed moves only while the plugin is unheard. It is a ramp so that a delay records no click. */
static const float FEED_SPEED_UP = 5;

void bypass_init(Bypass *bypass, float sample_rate)
{
    const float step = 1 / (FADE_SECONDS * sample_rate);
    *bypass = (Bypass){.feed = {1, 1, step}, .wet = {1, 1, step}, .dry = {0, 0, step}, .fade_step = step};
}

static void aim(Bypass *bypass, bool feed, bool wet, bool dry)
{
    bypass->feed.target = feed ? 1.0F : 0.0F;
    bypass->wet.target = wet ? 1.0F : 0.0F;
    bypass->dry.target = dry ? 1.0F : 0.0F;
}

void bypass_steer(Bypass *bypass, bool engaged, BypassMode mode)
{
    const bool trails = mode == BYPASS_TRAILS;
    bypass->engaged = engaged;
    bypass->feed.step = trails ? bypass->fade_step : bypass->fade_step * FEED_SPEED_UP;
    if (mode == BYPASS_HARD || !bypass->started) {
        aim(bypass, !engaged, !engaged || trails, engaged);
        bypass->feed.value = bypass->feed.target;
        bypass->wet.value = bypass->wet.target;
        bypass->dry.value = bypass->dry.target;
        bypass->started = true;
    } else if (trails) {
        aim(bypass, !engaged, true, engaged);
    } else if (engaged) {
        aim(bypass, bypass->wet.value > 0 && bypass->feed.value > 0, false, true);
    } else {
        const bool fed = bypass->feed.value == 1;
        aim(bypass, true, fed, !fed);
    }
}

void bypass_advance(Bypass *bypass, uint32_t frames)
{
    ramp_advance(&bypass->feed, frames);
    ramp_advance(&bypass->wet, frames);
    ramp_advance(&bypass->dry, frames);
}

void bypass_mix(const Bypass *bypass, float *out, const float *in, uint32_t frames)
{
    if (in && ramp_rests_at(&bypass->wet, 0)) {
        dsp_scale(out, in, &bypass->dry, frames); /* a copy, where adding to zero would lose the sign of -0 */
        return;
    }
    dsp_scale(out, out, &bypass->wet, frames);
    if (in)
        dsp_add_scaled(out, in, &bypass->dry, frames);
}
