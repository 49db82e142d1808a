#include "plan/tap.h"

#include "dsp.h"

/* A glide changes the delay by one step in each frame, which bends the pitch by 7 cents. */
enum { STEPS_PER_FRAME = 256 };

/* Nobody hears a jump within a signal below this level, -80 dB. */
static const float SILENT = 1e-4F;

static uint32_t steps_per_cycle(const TapSource *source)
{
    return source->pipeline->frames * STEPS_PER_FRAME;
}

static void *block_of(const TapSource *source, uint32_t age)
{
    return pipeline_buffer(source->pipeline, source->ring, source->stride, age);
}

static void publish(Tap *tap, uint32_t cycle)
{
    /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): a period is never empty */
    atomic_store_explicit(&tap->shortest, (int)(tap->delay / cycle), memory_order_relaxed);
    atomic_store_explicit(&tap->longest, (int)((tap->delay + cycle - 1) / cycle), memory_order_relaxed);
}

/* Returns whether all blocks that a jump between two delays would repeat or skip are silent. */
static bool is_silent_between(const TapSource *source, uint32_t one, uint32_t other)
{
    const uint32_t cycle = steps_per_cycle(source);
    const uint32_t oldest = ((one > other ? one : other) + cycle - 1) / cycle;
    for (uint32_t age = (one < other ? one : other) / cycle; age <= oldest; age++)
        if (dsp_peak(block_of(source, age), source->pipeline->frames) > SILENT)
            return false;
    return true;
}

/* Returns the sample that came `back` frames before the last one of the newest block. */
static float sample_at(const TapSource *source, uint32_t back)
{
    const uint32_t frames = source->pipeline->frames;
    const uint32_t held = back < MAX_STAGES * frames ? back : MAX_STAGES * frames - 1;
    return ((const float *)block_of(source, held / frames))[frames - 1 - held % frames];
}

/* Interpolates a cubic between the samples at `back` and `back + 1`. An outer sample that the ring does not hold is
 * extrapolated. */
static float interpolate(const TapSource *source, uint32_t back, float fraction)
{
    const float near = sample_at(source, back);
    const float far = sample_at(source, back + 1);
    const uint32_t frames = source->pipeline->frames;
    float next = back > source->stage * frames ? sample_at(source, back - 1) : 0;
    const float beyond = back + 2 < MAX_STAGES * frames ? sample_at(source, back + 2) : 3 * (far - near) + next;
    if (back <= source->stage * frames)
        next = 3 * (near - far) + beyond;
    const float cubic = (beyond - next) / 6 + (near - far) / 2;
    const float square = (next + far) / 2 - near;
    return ((cubic * fraction + square) * fraction + (far - near - square - cubic)) * fraction + near;
}

static void glide(Tap *tap, float *out, const TapSource *source, uint32_t target)
{
    const uint32_t frames = source->pipeline->frames;
    for (uint32_t i = 0; i < frames; i++) {
        if (tap->delay != target)
            tap->delay = tap->delay < target ? tap->delay + 1 : tap->delay - 1;
        out[i] = interpolate(source, frames - 1 - i + tap->delay / STEPS_PER_FRAME,
                             (float)(tap->delay % STEPS_PER_FRAME) / STEPS_PER_FRAME);
    }
}

uint32_t tap_read_signal(Tap *tap, float *out, const TapSource *source)
{
    const uint32_t cycle = steps_per_cycle(source);
    const uint32_t target = source->lag * cycle;
    if (tap->delay < source->stage * cycle)
        tap->delay = source->stage * cycle;
    if (tap->delay != target && tap->started && is_silent_between(source, tap->delay, target))
        tap->delay = target;
    if (tap->delay != target && tap->started)
        glide(tap, out, source, target);
    else
        dsp_copy(out, block_of(source, tap->delay / cycle), source->pipeline->frames);
    tap->started = true;
    publish(tap, cycle);
    return (tap->delay + cycle / 2) / cycle;
}

void tap_read_midi(Tap *tap, MidiBuffer *out, const TapSource *source)
{
    const uint32_t cycle = steps_per_cycle(source);
    uint32_t unread = tap->delay / cycle + 1;
    midi_clear(out);
    while (unread > source->lag)
        midi_append_all(out, block_of(source, --unread));
    tap->delay = unread * cycle;
    publish(tap, cycle);
}

/* Creates a tap for cycles of `frames`, which starts at this lag. Release it with ph_free. */
PH_API Tap *ph_tap_new(uint32_t frames, uint32_t lag)
{
    Tap *tap = resident_alloc(sizeof(Tap));
    if (tap) {
        tap->delay = lag * frames * STEPS_PER_FRAME;
        publish(tap, frames * STEPS_PER_FRAME);
    }
    return tap;
}

/* Returns the present lag in cycles, rounded down. */
PH_API int ph_tap_shortest_lag(Tap *tap)
{
    return tap->shortest;
}

/* Returns the present lag in cycles, rounded up. */
PH_API int ph_tap_longest_lag(Tap *tap)
{
    return tap->longest;
}
