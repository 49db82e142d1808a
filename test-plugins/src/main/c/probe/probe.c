/* The signal generator and recorder that tests use. They are two JACK clients, "gen" and "meter", so that the graph
 * has no loop. Both count the same frames, which lets a test compare output with input sample by sample. */
#include <jack/jack.h>
#include <jack/midiport.h>
#include <jack/ringbuffer.h>
#include <stdatomic.h>
#include <stdint.h>
#include <string.h>

#define API __attribute__((visibility("default")))

enum { CHANNELS = 2, MIDI_BYTES = 16, QUEUE_BYTES = 1 << 18 };

typedef struct {
    /* For an event to send, this is the frame within the cycle. For a received event, it counts from the probe's
     * start. */
    int64_t frame;
    int64_t size;
    uint8_t bytes[MIDI_BYTES];
} Event;

/* A loop of samples to play. The test owns the memory. */
typedef struct {
    int32_t length;
    float samples[];
} Loop;

static jack_client_t *gen, *meter;
static jack_port_t *outs[CHANNELS], *ins[CHANNELS], *midi_out, *midi_in;
static jack_ringbuffer_t *to_send, *received;
static const Loop *_Atomic loops[CHANNELS];
static _Atomic int64_t cycle_start, next_start, cycles, sent_at, recording_start;
static float *_Atomic recording; /* The channels are interleaved. */
static atomic_int recording_length, recorded;

static int generate(jack_nframes_t frames, void *unused)
{
    (void)unused;
    const int64_t start = atomic_fetch_add(&next_start, frames);
    cycle_start = start;
    for (int channel = 0; channel < CHANNELS; channel++) {
        float *out = jack_port_get_buffer(outs[channel], frames);
        const Loop *loop = loops[channel];
        for (jack_nframes_t i = 0; i < frames; i++)
            out[i] = loop ? loop->samples[(start + i) % loop->length] : 0;
    }
    void *out = jack_port_get_buffer(midi_out, frames);
    jack_midi_clear_buffer(out);
    Event event;
    if (jack_ringbuffer_read_space(to_send) >= sizeof event) {
        jack_ringbuffer_read(to_send, (char *)&event, sizeof event);
        jack_midi_event_write(out, (jack_nframes_t)event.frame, event.bytes, event.size);
        sent_at = start + event.frame;
    }
    return 0;
}

static int record(jack_nframes_t frames, void *unused)
{
    (void)unused;
    float *samples = recording;
    if (samples && recorded < recording_length) {
        const int done = recorded;
        const int count = recording_length - done < (int)frames ? recording_length - done : (int)frames;
        if (done == 0)
            recording_start = cycle_start;
        for (int channel = 0; channel < CHANNELS; channel++) {
            const float *in = jack_port_get_buffer(ins[channel], frames);
            for (int i = 0; i < count; i++)
                samples[(done + i) * CHANNELS + channel] = in[i];
        }
        recorded = done + count;
    }
    void *in = jack_port_get_buffer(midi_in, frames);
    jack_midi_event_t raw;
    for (uint32_t i = 0; jack_midi_event_get(&raw, in, i) == 0; i++) {
        Event event = {cycle_start + raw.time, raw.size < MIDI_BYTES ? (int64_t)raw.size : MIDI_BYTES, {0}};
        memcpy(event.bytes, raw.buffer, event.size);
        if (jack_ringbuffer_write_space(received) >= sizeof event)
            jack_ringbuffer_write(received, (const char *)&event, sizeof event);
    }
    cycles++;
    return 0;
}

static void discard_message(const char *message)
{
    (void)message;
}

/* Opens and activates both clients. Returns false if the server is not running yet. */
API int probe_open(const char *server)
{
    const jack_options_t options = JackNoStartServer | JackUseExactName | JackServerName;
    jack_set_error_function(discard_message);
    gen = jack_client_open("gen", options, NULL, server);
    meter = gen ? jack_client_open("meter", options, NULL, server) : NULL;
    if (!meter)
        return 0;
    to_send = jack_ringbuffer_create(QUEUE_BYTES);
    received = jack_ringbuffer_create(QUEUE_BYTES);
    for (int i = 0; i < CHANNELS; i++) {
        outs[i] = jack_port_register(gen, i ? "out_2" : "out_1", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
        ins[i] = jack_port_register(meter, i ? "in_2" : "in_1", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
    }
    midi_out = jack_port_register(gen, "midi", JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput, 0);
    midi_in = jack_port_register(meter, "midi", JACK_DEFAULT_MIDI_TYPE, JackPortIsInput, 0);
    jack_set_process_callback(gen, generate, NULL);
    jack_set_process_callback(meter, record, NULL);
    return jack_activate(gen) == 0 && jack_activate(meter) == 0;
}

API void probe_close(void)
{
    jack_client_t *clients[] = {meter, gen};
    for (int i = 0; i < 2; i++) {
        jack_deactivate(clients[i]);
        /* Activating waits for the client's pending notifications. Without that, closing can deadlock. */
        jack_activate(clients[i]);
        jack_client_close(clients[i]);
    }
    jack_ringbuffer_free(to_send);
    jack_ringbuffer_free(received);
    loops[0] = loops[1] = NULL;
    recording = NULL;
}

API jack_client_t *probe_client(void)
{
    return gen;
}

API int64_t probe_cycles(void)
{
    return cycles;
}

API void probe_play(int channel, const Loop *loop)
{
    loops[channel] = loop;
}

/* Starts recording into `samples`, or stops if that is NULL. The previous recording must be complete, or have been
 * stopped at least a cycle ago. */
API void probe_record(float *samples, int frames)
{
    recording = NULL;
    recorded = 0;
    recording_length = frames;
    recording = samples;
}

API int probe_recorded(void)
{
    return recorded;
}

API int64_t probe_recording_start(void)
{
    return recording_start;
}

/* Queues a MIDI event. The generator sends one event per cycle. */
API void probe_send(int frame, const uint8_t *bytes, int size)
{
    Event event = {frame, size, {0}};
    memcpy(event.bytes, bytes, size);
    jack_ringbuffer_write(to_send, (const char *)&event, sizeof event);
}

API int64_t probe_sent_at(void)
{
    return sent_at;
}

API int probe_take_event(Event *event)
{
    return jack_ringbuffer_read_space(received) >= sizeof *event &&
           jack_ringbuffer_read(received, (char *)event, sizeof *event);
}
