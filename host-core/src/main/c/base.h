/* Definitions that every file of the kernel shares.
 *
 * Functions whose names start with ph_ are exported. Java calls them outside the cycles, and they may allocate and
 * block. The exceptions are the LV2 host functions, which plugins call. All other functions run on an audio thread
 * unless their comment says otherwise, and never allocate, lock or wait. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <time.h>

#define PH_API __attribute__((visibility("default")))

enum {
    MAX_PERIOD = 8192, /* This is the longest period of jackd and of PipeWire. Handle.java mirrors it. */
    MAX_STAGES = 8,    /* A pipeline holds at most this many blocks at once. Pipeline.java mirrors it. */
    CACHE_LINE = 64,
};

/* Allocates memory that is zeroed, aligned to a cache line and already paged in, so that a cycle causes no page
 * fault on it. Audio threads must not call it. */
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
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000U + (uint64_t)now.tv_nsec;
}

/* A counter that the audio thread increments when it enters a cycle and when it leaves, so it is odd during a cycle. */
typedef _Atomic uint64_t CycleCount;

/* Waits until the current cycle, if there is one, has ended. After that, the audio thread no longer uses any pointer
 * that was replaced before the call. Audio threads must not call it. */
void await_cycle_end(CycleCount *count);

/* Both Java and the C tests call these entry points. They are documented where they are defined. */
PH_API void ph_free(void *memory);
