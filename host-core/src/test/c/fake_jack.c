#include "fake_jack.h"

#include <jack/midiport.h>

#include "check.h"

FakeTransport fake_transport = {.position.frame_rate = SAMPLE_RATE};

int jack_set_process_callback(jack_client_t *client, JackProcessCallback callback, void *argument)
{
    client->process = callback;
    client->argument = argument;
    return 0;
}

int jack_set_timebase_callback(jack_client_t *client, int conditional, JackTimebaseCallback callback, void *argument)
{
    REQUIRE(conditional && argument == client->argument);
    client->timebase = callback;
    return 0;
}

int jack_set_latency_callback(jack_client_t *client, JackLatencyCallback callback, void *argument)
{
    REQUIRE(argument == client->argument);
    client->latency = callback;
    return 0;
}

jack_nframes_t jack_get_sample_rate(jack_client_t *client)
{
    (void)client;
    return SAMPLE_RATE;
}

jack_nframes_t jack_last_frame_time(const jack_client_t *client)
{
    (void)client;
    return fake_transport.frame_time;
}

jack_transport_state_t jack_transport_query(const jack_client_t *client, jack_position_t *position)
{
    (void)client;
    *position = fake_transport.position;
    return fake_transport.state;
}

jack_nframes_t jack_frames_since_cycle_start(const jack_client_t *client)
{
    (void)client;
    return 0;
}

void *jack_port_get_buffer(jack_port_t *port, jack_nframes_t frames)
{
    (void)frames;
    return port;
}

uint32_t jack_midi_get_event_count(void *buffer)
{
    uint32_t count = 0;
    const MidiEvent *event;
    for (uint32_t at = 0; (event = midi_at(buffer, at)); at += midi_span(event))
        count++;
    return count;
}

int jack_midi_event_get(jack_midi_event_t *into, void *buffer, uint32_t index)
{
    const MidiEvent *event;
    for (uint32_t at = 0; (event = midi_at(buffer, at)); at += midi_span(event)) {
        if (index-- == 0) {
            *into = (jack_midi_event_t){event->frame, event->size, (jack_midi_data_t *)event->bytes};
            return 0;
        }
    }
    return -1;
}

void jack_midi_clear_buffer(void *buffer)
{
    midi_clear(buffer);
}

size_t jack_midi_max_event_size(void *buffer)
{
    const size_t room = MIDI_BUFFER_BYTES - ((MidiBuffer *)buffer)->used;
    return room > sizeof(MidiEvent) ? room - sizeof(MidiEvent) : 0;
}

/* Fails the test in the cases where libjack would print an error. */
int jack_midi_event_write(void *buffer, jack_nframes_t frame, const jack_midi_data_t *bytes, size_t size)
{
    REQUIRE(frame >= ((MidiBuffer *)buffer)->last_frame && size <= jack_midi_max_event_size(buffer));
    midi_append(buffer, frame, bytes, (uint32_t)size);
    return 0;
}

/* The remaining functions are stubs, because no port is ever connected. */

const char **jack_port_get_connections(const jack_port_t *port)
{
    (void)port;
    return NULL;
}

jack_port_t *jack_port_by_name(jack_client_t *client, const char *name)
{
    (void)client, (void)name;
    return NULL;
}

int jack_port_is_mine(const jack_client_t *client, const jack_port_t *port)
{
    (void)client, (void)port;
    return true;
}

void jack_port_get_latency_range(jack_port_t *port, jack_latency_callback_mode_t mode, jack_latency_range_t *range)
{
    (void)port, (void)mode;
    *range = (jack_latency_range_t){0, 0};
}

void jack_port_set_latency_range(jack_port_t *port, jack_latency_callback_mode_t mode, jack_latency_range_t *range)
{
    (void)port, (void)mode, (void)range;
}

void jack_free(void *memory)
{
    (void)memory;
}
