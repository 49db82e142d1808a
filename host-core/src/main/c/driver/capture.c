#include "driver/capture.h"

struct Capture {
    uint32_t mask;
    atomic_uint written;
    _Atomic float samples[];
};

void capture_write(Capture *capture, const float *samples, uint32_t frames)
{
    const uint32_t start = capture->written;
    for (uint32_t i = 0; i < frames; i++)
        atomic_store_explicit(&capture->samples[(start + i) & capture->mask], samples[i], memory_order_relaxed);
    capture->written = start + frames;
}

/* Creates a silent capture from which `frames` can be read while further cycles run. Release it with ph_free. */
PH_API Capture *ph_capture_new(uint32_t frames)
{
    uint32_t length = MAX_PERIOD;
    while (length < frames + 2 * MAX_PERIOD)
        length *= 2;
    Capture *capture = resident_alloc(sizeof(Capture) + length * sizeof(float));
    if (capture)
        capture->mask = length - 1;
    return capture;
}

/* Copies the latest samples, oldest first. */
PH_API void ph_capture_read(Capture *capture, float *into, uint32_t frames)
{
    const uint32_t start = capture->written - frames;
    for (uint32_t i = 0; i < frames; i++)
        into[i] = atomic_load_explicit(&capture->samples[(start + i) & capture->mask], memory_order_relaxed);
}
