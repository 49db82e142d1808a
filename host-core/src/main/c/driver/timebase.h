/* Computes bars and beats for JACK's transport, and generates the MIDI clock that follows them. */
#pragma once

#include <jack/jack.h>

#include "kernel.h"
#include "position.h"

typedef struct {
    /* Java's request to align the beat, or 0. The upper half is a JACK frame time, and the lower half holds the bits
     * of the beat within the bar at that time. */
    _Atomic uint64_t alignment;

    /* Only the audio thread uses these fields. */
    int64_t bar;
    double bar_beat;
    jack_nframes_t frame;
    float published_per_bar, published_per_minute;
} Timebase;

/* Fills in the position of the cycle that starts at JACK frame time `starts_at`. */
void timebase_publish(Timebase *timebase, const Kernel *kernel, jack_position_t *position, bool relocated,
                      jack_nframes_t starts_at);

/* The state of the MIDI clock output. Only the audio thread uses it. */
typedef struct {
    double next_tick; /* The next tick is due this many frames after the cycle's start. */
    bool rolling;
} MidiClock;

/* Writes one cycle of clock ticks, and any Start, Continue or Stop, to a JACK MIDI buffer. Events that the buffer
 * already holds must be at frame 0. */
void midi_clock_run(MidiClock *clock, void *out, jack_nframes_t frames, double frames_per_beat, bool rolling,
                    bool from_start);
