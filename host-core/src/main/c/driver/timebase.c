#include "driver/timebase.h"

#include <jack/midiport.h>
#include <math.h>

enum { CLOCK_TICK = 0xF8, CLOCK_START = 0xFA, CLOCK_CONTINUE = 0xFB, CLOCK_STOP = 0xFC, CLOCKS_PER_BEAT = 24 };

/* Returns the smallest shift, in beats, from the current beat to the one that Java asked for. Returns 0 if there is
 * no request. */
static double alignment_error(Timebase *timebase, double per_bar, double beats_per_frame, jack_nframes_t now)
{
    const uint64_t alignment = atomic_exchange(&timebase->alignment, 0);
    if (!alignment)
        return 0;
    float beat;
    memcpy(&beat, &(uint32_t){(uint32_t)alignment}, sizeof beat);
    const int32_t since = (int32_t)(now - (uint32_t)(alignment >> 32));
    return remainder(beat + since * beats_per_frame - timebase->bar_beat, per_bar);
}

void timebase_publish(Timebase *timebase, const Kernel *kernel, jack_position_t *position, bool relocated,
                      jack_nframes_t starts_at)
{
    if (position->frame_rate == 0)
        return;
    const float per_bar = timebase->published_per_bar = kernel->beats_per_bar;
    const float per_minute = timebase->published_per_minute = kernel->beats_per_minute;
    const double beats_per_frame = per_minute / (60.0 * position->frame_rate);
    if (position->frame != timebase->frame && (relocated || position->frame < timebase->frame)) {
        timebase->bar = 0;
        timebase->bar_beat = 0;
        timebase->frame = 0;
    }
    /* The beat is accumulated instead of computed from the frame, so that a change of tempo does not make it jump. */
    timebase->bar_beat += (position->frame - timebase->frame) * beats_per_frame;
    timebase->frame = position->frame;
    if (position->frame > 0)
        timebase->bar_beat += alignment_error(timebase, per_bar, beats_per_frame, starts_at);
    const double bars = floor(timebase->bar_beat / per_bar);
    timebase->bar = timebase->bar + (int64_t)bars > 0 ? timebase->bar + (int64_t)bars : 0;
    timebase->bar_beat -= bars * per_bar;

    position->valid = JackPositionBBT;
    position->bar = (int32_t)timebase->bar + 1;
    position->beat = (int32_t)timebase->bar_beat + 1;
    position->tick = (int32_t)((timebase->bar_beat - floor(timebase->bar_beat)) * TICKS_PER_BEAT);
    position->bar_start_tick = (double)timebase->bar * per_bar * TICKS_PER_BEAT;
    position->beats_per_bar = per_bar;
    position->beat_type = BEAT_UNIT;
    position->ticks_per_beat = TICKS_PER_BEAT;
    position->beats_per_minute = per_minute;
}

static void send(void *out, jack_nframes_t frame, jack_midi_data_t byte)
{
    if (jack_midi_max_event_size(out) > 0)
        jack_midi_event_write(out, frame, &byte, 1);
}

void midi_clock_run(MidiClock *clock, void *out, jack_nframes_t frames, double frames_per_beat, bool rolling,
                    bool from_start)
{
    if (rolling != clock->rolling) {
        send(out, 0, !rolling ? CLOCK_STOP : from_start ? CLOCK_START : CLOCK_CONTINUE);
        clock->rolling = rolling;
        if (rolling)
            clock->next_tick = 0; /* The first tick after a start marks the beat. */
    }
    while (clock->next_tick < frames) {
        send(out, (jack_nframes_t)clock->next_tick, CLOCK_TICK);
        clock->next_tick += fmax(frames_per_beat / CLOCKS_PER_BEAT, 1);
    }
    clock->next_tick -= frames;
}
