/* A tap reads a ring for an outlet, a whole number of cycles late. When that lag changes, audio glides to the new one,
 * because a jump would click and a crossfade would cancel some frequencies. It keeps its state when the plan is
 * replaced. */
#pragma once

#include "midi_buffer.h"
#include "plan/pipeline.h"

typedef struct {
    uint32_t delay;      /* Holds the present delay, in glide steps. */
    bool started;        /* The ring holds at least one earlier block. */
    atomic_int shortest; /* Holds the delay after the latest cycle in cycles, rounded down. */
    atomic_int longest;  /* Holds the same, rounded up. */
} Tap;

/* What a tap reads in one cycle. */
typedef struct {
    const Pipeline *pipeline;
    void *ring;
    uint32_t stride;
    uint32_t stage; /* The ring has no block yet that is younger than this. */
    uint32_t lag;   /* This is the delay to reach, in cycles. It is at least `stage`. */
} TapSource;

/* Fills `out` with audio or CV, and returns the age of the block that most of it comes from. */
uint32_t tap_read_signal(Tap *tap, float *out, const TapSource *source);

/* Fills `out` with MIDI. The lag changes at once, and each event is still passed exactly once. */
void tap_read_midi(Tap *tap, MidiBuffer *out, const TapSource *source);

/* Both Java and the C tests call these entry points. They are documented where they are defined. */
PH_API Tap *ph_tap_new(uint32_t frames, uint32_t lag);
PH_API int ph_tap_shortest_lag(Tap *tap);
PH_API int ph_tap_longest_lag(Tap *tap);
