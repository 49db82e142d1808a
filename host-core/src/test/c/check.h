/* Assertions, polling with a timeout, and seeded random numbers. */
#pragma once

#include <stdio.h>
#include <unistd.h>

#include "base.h"

enum { SAMPLE_RATE = 48000, TIMEOUT_SECONDS = 20 };

/* Reports a failed check and exits. It does not abort, because the guard would treat that as a plugin's fault. */
static inline _Noreturn void fail(const char *file, int line, const char *what)
{
    (void)fprintf(stderr, "%s:%d: failed: %s\n", file, line, what);
    _exit(1);
}

#define REQUIRE(condition) ((condition) ? (void)0 : fail(__FILE__, __LINE__, #condition))

#define AWAIT(condition)                                                                                               \
    for (const uint64_t since = now_ns(); !(condition); usleep(50))                                                    \
        if (now_ns() - since > TIMEOUT_SECONDS * 1000000000ULL)                                                        \
    fail(__FILE__, __LINE__, "waited in vain for " #condition)

/* These access the harness's own atomics. They are relaxed, because stronger ones would order the threads and hide
 * races from ThreadSanitizer. */
#define LOAD(atomic) atomic_load_explicit(&(atomic), memory_order_relaxed)
#define STORE(atomic, value) atomic_store_explicit(&(atomic), value, memory_order_relaxed)
#define INCREMENT(atomic) atomic_fetch_add_explicit(&(atomic), 1, memory_order_relaxed)

typedef struct {
    uint64_t state;
} Random;

static inline uint32_t random_bits(Random *rng)
{
    rng->state = rng->state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(rng->state >> 32);
}

/* Returns a number from 0 to bound - 1. */
static inline uint32_t random_below(Random *rng, uint32_t bound)
{
    return (uint32_t)((uint64_t)random_bits(rng) * bound >> 32);
}
