/* What every file of the kernel shares.
 *
 * Functions named ph_ are called by Java, never in a cycle, and may allocate and block. All others run on an audio
 * thread unless their comment says otherwise, and never allocate, lock or wait. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <time.h>

#define PH_API __attribute__((visibility("default")))

enum {
    MAX_PERIOD = 8192, /* the longest period of jackd and of PipeWire */
    CACHE_LINE = 64,
};

/* Zeroed, aligned to a cache line and already paged in, so that a cycle takes no fault on it. Not for audio threads. */
void *resident_alloc(size_t size);

static inline uint32_t pad8(uint32_t size)
{
    return (size + 7U) & ~7U;
}

static inline uint32_t float_bits(float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline uint64_t now_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000U + (uint64_t)now.tv_nsec;
}

/* Counts up on entering and on leaving a cycle, so it is odd inside one. */
typedef _Atomic uint64_t CycleCount;

/* Waits until the cycle under way, if any, has ended: what was unpublished before the call is then out of use.
 * Not for audio threads. */
void await_cycle_end(CycleCount *count);

/* The entry points that the C tests call as well as Java. Their comments are at their definitions. */
PH_API void ph_free(void *memory);
