#include "node/bypass.h"

static const float FADE_SECONDS = 0.010F;

/* How much faster than the other gains the send moves, except in trails mode. It can be fast because it moves only
 * while the plugin's output is muted. It is still a ramp, so that a delay plugin records no click. */
static const float SEND_SPEED_UP = 5;

void bypass_init(Bypass *bypass, float sample_rate)
{
    const float step = 1 / (FADE_SECONDS * sample_rate);
    *bypass =
        (Bypass){.send = {1, 1, step}, .wet = {1, 1, step}, .dry = {0, 0, step}, .fade_step = step, .dry_level = 1};
}

static void set_targets(Bypass *bypass, bool send, bool wet, bool dry)
{
    bypass->send.target = send ? 1.0F : 0.0F;
    bypass->wet.target = wet ? 1.0F : 0.0F;
    bypass->dry.target = dry ? 1.0F : 0.0F;
}

/* Fades the output to the dry signal, and only then the input. */
static void fade_out(Bypass *bypass)
{
    set_targets(bypass, bypass->wet.value > 0 && bypass->send.value > 0, false, true);
}

/* Fades the input in, and only then the output. */
static void fade_in(Bypass *bypass)
{
    const bool fully_sent = bypass->send.value == 1;
    set_targets(bypass, true, fully_sent, !fully_sent);
}

void bypass_pause(Bypass *bypass, float level)
{
    if (bypass->dry.value == 0)
        bypass->dry_level = level;
    bypass->pausing = true;
    bypass->send.step = bypass->fade_step * SEND_SPEED_UP;
    fade_out(bypass);
}

void bypass_pause_now(Bypass *bypass, float level)
{
    bypass_pause(bypass, level);
    set_targets(bypass, false, false, true);
    bypass->send.value = bypass->wet.value = 0;
    bypass->dry.value = 1;
}

void bypass_update(Bypass *bypass, bool engaged, BypassMode mode)
{
    const bool trails = mode == BYPASS_TRAILS;
    if (bypass->pausing && !bypass->engaged && !bypass_is_off(bypass)) {
        fade_in(bypass); /* A footswitch waits for the end of this fade, because the dry level must not jump. */
        return;
    }
    const bool snaps = !bypass->started || mode == BYPASS_HARD;
    bypass->pausing = false;
    bypass->dry_level = 1;
    bypass->engaged = engaged;
    bypass->send.step = trails ? bypass->fade_step : bypass->fade_step * SEND_SPEED_UP;
    if (snaps) {
        set_targets(bypass, !engaged, !engaged || trails, engaged);
        bypass->send.value = bypass->send.target;
        bypass->wet.value = bypass->wet.target;
        bypass->dry.value = bypass->dry.target;
        bypass->started = true;
    } else if (trails) {
        set_targets(bypass, !engaged, true, engaged);
    } else if (engaged) {
        fade_out(bypass);
    } else {
        fade_in(bypass);
    }
}

void bypass_advance(Bypass *bypass, uint32_t frames)
{
    ramp_advance(&bypass->send, frames);
    ramp_advance(&bypass->wet, frames);
    ramp_advance(&bypass->dry, frames);
}

void bypass_mix(const Bypass *bypass, float *out, const float *in, uint32_t frames)
{
    if (in && ramp_stays_at(&bypass->wet, 0) && bypass->dry_level == 1) {
        /* This copies the input, because adding it to zero would lose the sign of -0. */
        dsp_scale(out, in, &bypass->dry, frames);
        return;
    }
    dsp_scale(out, out, &bypass->wet, frames);
    if (in)
        dsp_add_scaled(out, in, &bypass->dry, bypass->dry_level, frames);
}
