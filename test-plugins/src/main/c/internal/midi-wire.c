/* A JACK internal client that copies the MIDI at its port `in` to its port `out`. Tests load it under the names of
 * MOD's merger and broadcaster. It is linked to no library, since jackd has JACK's functions already. */
#include <jack/jack.h>
#include <jack/midiport.h>
#include <stdlib.h>

#define EXPORTED __attribute__((visibility("default")))

typedef struct {
    jack_client_t *client;
    jack_port_t *in, *out;
} Wire;

static int process(jack_nframes_t frames, void *argument)
{
    const Wire *wire = argument;
    void *in = jack_port_get_buffer(wire->in, frames);
    void *out = jack_port_get_buffer(wire->out, frames);
    jack_midi_event_t event;
    jack_midi_clear_buffer(out);
    for (uint32_t i = 0; jack_midi_event_get(&event, in, i) == 0; i++)
        jack_midi_event_write(out, event.time, event.buffer, event.size);
    return 0;
}

EXPORTED int jack_initialize(jack_client_t *client, const char *settings)
{
    (void)settings;
    Wire *wire = malloc(sizeof(Wire));
    if (!wire)
        return 1;
    *wire = (Wire){client, jack_port_register(client, "in", JACK_DEFAULT_MIDI_TYPE, JackPortIsInput, 0),
                   jack_port_register(client, "out", JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput, 0)};
    jack_set_process_callback(client, process, wire);
    return jack_activate(client);
}

/* Ends the client. jackd passes the argument of the process callback. */
EXPORTED void jack_finish(void *argument)
{
    Wire *wire = argument;
    jack_deactivate(wire->client);
    free(wire);
}
