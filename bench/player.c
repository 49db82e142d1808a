// Measuring client for loading.py. It plays a constant level at head:out, and rocks controller 1 at head:midi between
// its ends, each time after the last move was heard at tail:in. A late move also counts for those that it has held up.
// It prints "ready", measures from one line on standard input until that input ends, and then prints: xruns moves
// moves_within_two_periods median_frames most_frames
#include <jack/jack.h>
#include <jack/midiport.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_MOVES = 1 << 20, FRAME_STEP = 37 };

static jack_client_t *first, *last;
static jack_port_t *head_out, *head_midi, *tail_in;
static atomic_int measuring, xruns, moves, high, unheard;
static atomic_uint sent_at;
static int delays[MAX_MOVES];

static int head(jack_nframes_t frames, void *unused)
{
    (void)unused;
    float *out = jack_port_get_buffer(head_out, frames);
    for (jack_nframes_t i = 0; i < frames; i++)
        out[i] = 0.25f;
    void *midi = jack_port_get_buffer(head_midi, frames);
    jack_midi_clear_buffer(midi);
    if (measuring && !unheard && frames > 0) {
        const jack_nframes_t offset = (jack_nframes_t)moves * FRAME_STEP % frames;
        high = !high;
        jack_midi_event_write(midi, offset, (jack_midi_data_t[]){0xB0, 1, high ? 127 : 0}, 3);
        sent_at = jack_last_frame_time(first) + offset;
        unheard = 1;
    }
    return 0;
}

// The controller is mapped from -12 to 0 dB. Silence is a lost cycle, and counts as neither.
static int tail(jack_nframes_t frames, void *unused)
{
    (void)unused;
    const float *in = jack_port_get_buffer(tail_in, frames);
    for (jack_nframes_t i = 0; unheard && moves < MAX_MOVES && i < frames; i++) {
        if (in[i] > 0 && (in[i] > 0.15f) == high) {
            int delay = (int)(jack_last_frame_time(last) + i - sent_at);
            do
                delays[moves++] = delay;
            while ((delay -= 2 * (int)frames) > 0 && moves < MAX_MOVES);
            unheard = 0;
        }
    }
    return 0;
}

static int count_xrun(void *unused)
{
    (void)unused;
    xruns += measuring;
    return 0;
}

static int ascending(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

int main(void)
{
    first = jack_client_open("head", JackNoStartServer, NULL);
    last = jack_client_open("tail", JackNoStartServer, NULL);
    if (!first || !last)
        return 1;
    head_out = jack_port_register(first, "out", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
    head_midi = jack_port_register(first, "midi", JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput, 0);
    tail_in = jack_port_register(last, "in", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
    jack_set_process_callback(first, head, NULL);
    jack_set_process_callback(last, tail, NULL);
    jack_set_xrun_callback(last, count_xrun, NULL);
    if (jack_activate(first) || jack_activate(last))
        return 1;
    puts("ready");
    (void)fflush(stdout);
    (void)getchar();
    measuring = 1;
    while (getchar() != EOF) {
    }
    measuring = 0;
    const int period = (int)jack_get_buffer_size(last);
    jack_client_close(first);
    jack_client_close(last);
    qsort(delays, moves, sizeof *delays, ascending);
    int in_time = 0;
    while (in_time < moves && delays[in_time] <= 2 * period)
        in_time++;
    printf("%d %d %d %d %d\n", xruns, moves, in_time, delays[moves / 2], delays[moves > 0 ? moves - 1 : 0]);
    return 0;
}
