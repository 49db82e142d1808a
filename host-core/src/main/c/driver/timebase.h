/* Bars and beats for JACK's transport, and the MIDI clock that follows them. */
#pragma once

#include <jack/jack.h>

#include "kernel.h"
#include "position.h"

typedef struct {
    /* From Java: a JACK frame time in the upper half and the beat within the bar at that time in the lower; or 0. */
    _Atomic uint64_t alignment;

    /* Audio thread. */
    int64_t bar;
    double bar_beat;
    jack_nframes_t frame;
    float published_per_bar, published_per_minute;
} Timebase;

/* Fills in the position of the cycle that starts at JACK frame time `starts_at`. */
void timebase_publish(Timebase *timebase, const Kernel *kernel, jack_position_t *position, bool relocated,
                      jack_nframes_t starts_at);

/* Audio thread. */
typedef struct {
    double next_tick; /* frames from the start of this cycle */
    bool rolling;
} MidiClock;

/* Writes a cycle of ticks, with start, continue and stop, after what the port buffer already holds at frame 0. */
void midi_clock_run(MidiClock *clock, void *out, jack_nframes_t frames, double frames_per_beat, bool rolling,
                    bool from_start);
