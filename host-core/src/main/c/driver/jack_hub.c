/* The process callback of the `mod-host` client: MIDI in and out, level taps and the transport. */
#include <jack/midiport.h>
#include <stdlib.h>

#include "driver/timebase.h"
#include "dsp.h"

enum { MAX_TAPS = 64, OUTGOING_BYTES = 16 << 10, CLOCK_TICK = 0xF8, ACTIVE_SENSING = 0xFE, SYSEX = 0xF0 };

typedef struct {
    Kernel *kernel;
    jack_client_t *client;
    jack_port_t *midi_in;
    Queue *outgoing;
    CycleCount cycles;

    /* Set by Java. */
    jack_port_t *_Atomic midi_out;
    jack_port_t *_Atomic midi_thru;
    atomic_bool hears_clock;
    atomic_bool sends_clock;
    atomic_int tap_count; /* taps from here on have never been used */
    struct {
        jack_port_t *_Atomic port;
        _Atomic float peak;
    } taps[MAX_TAPS];
    atomic_bool levels_noted; /* from a MESSAGE_LEVELS until Java has looked */

    /* Audio thread. */
    Timebase timebase;
    MidiClock clock;
    bool rolling;
    float foreign_per_bar, foreign_per_minute;
} Hub;

static void hear_midi(Hub *hub, jack_nframes_t frames)
{
    void *in = jack_port_get_buffer(hub->midi_in, frames);
    jack_port_t *thru_port = hub->midi_thru;
    void *thru = thru_port ? jack_port_get_buffer(thru_port, frames) : NULL;
    if (thru)
        jack_midi_clear_buffer(thru);
    jack_midi_event_t event;
    for (uint32_t i = 0, count = jack_midi_get_event_count(in); i < count; i++) {
        if (jack_midi_event_get(&event, in, i) != 0 || event.size == 0)
            continue;
        if (thru && jack_midi_max_event_size(thru) >= event.size)
            jack_midi_event_write(thru, event.time, event.buffer, event.size);
        if (event.size > 3)
            continue;
        const uint8_t status = event.buffer[0];
        if (status == SYSEX || status == ACTIVE_SENSING || (status == CLOCK_TICK && !hub->hears_clock))
            continue;
        uint32_t bytes = 0;
        memcpy(&bytes, event.buffer, event.size);
        const Message message = {MESSAGE_MIDI, 0, jack_last_frame_time(hub->client) + event.time, bytes};
        kernel_post(hub->kernel, LANE_MIDI, message, NULL, 0);
    }
}

static void send_midi(Hub *hub, jack_nframes_t frames, bool rolling, const jack_position_t *position)
{
    jack_port_t *port = hub->midi_out;
    void *out = port ? jack_port_get_buffer(port, frames) : NULL;
    if (out)
        jack_midi_clear_buffer(out);
    uint32_t size;
    for (const jack_midi_data_t *bytes; (bytes = queue_peek(hub->outgoing, &size)); queue_release(hub->outgoing)) {
        if (out && jack_midi_max_event_size(out) < size)
            break;
        if (out)
            jack_midi_event_write(out, 0, bytes, size);
    }
    if (!out || !hub->sends_clock) {
        hub->clock = (MidiClock){0};
        return;
    }
    const bool published = (position->valid & JackPositionBBT) && position->beats_per_minute >= 1;
    const double per_minute = published ? position->beats_per_minute : hub->kernel->beats_per_minute;
    midi_clock_run(&hub->clock, out, frames, 60.0 * jack_get_sample_rate(hub->client) / per_minute, rolling,
                   position->frame == 0);
}

static void measure_levels(Hub *hub, jack_nframes_t frames)
{
    bool heard = false;
    for (int i = 0; i < hub->tap_count; i++) {
        jack_port_t *port = hub->taps[i].port;
        const float peak = port ? dsp_peak(jack_port_get_buffer(port, frames), frames) : 0;
        if (peak > hub->taps[i].peak)
            hub->taps[i].peak = peak;
        heard |= peak > 0;
    }
    if (heard && !atomic_exchange(&hub->levels_noted, true) &&
        !kernel_post(hub->kernel, LANE_DRIVER, (Message){.kind = MESSAGE_LEVELS}, NULL, 0))
        hub->levels_noted = false;
}

static void watch_transport(Hub *hub, bool rolling, const jack_position_t *position)
{
    if (rolling != hub->rolling &&
        kernel_post(hub->kernel, LANE_DRIVER, (Message){.kind = MESSAGE_ROLLING, .a = rolling}, NULL, 0))
        hub->rolling = rolling;
    if (!(position->valid & JackPositionBBT))
        return;
    const float per_bar = position->beats_per_bar;
    const float per_minute = (float)position->beats_per_minute;
    const bool known = per_bar == hub->foreign_per_bar && per_minute == hub->foreign_per_minute;
    hub->foreign_per_bar = per_bar;
    hub->foreign_per_minute = per_minute;
    if (!known && (per_bar != hub->timebase.published_per_bar || per_minute != hub->timebase.published_per_minute))
        kernel_post(hub->kernel, LANE_DRIVER, (Message){MESSAGE_TEMPO, 0, float_bits(per_bar), float_bits(per_minute)},
                    NULL, 0);
}

static int process(jack_nframes_t frames, void *argument)
{
    Hub *hub = argument;
    atomic_fetch_add(&hub->cycles, 1);
    jack_position_t position;
    const jack_transport_state_t state = jack_transport_query(hub->client, &position);
    hear_midi(hub, frames);
    send_midi(hub, frames, state == JackTransportRolling, &position);
    measure_levels(hub, frames);
    watch_transport(hub, state != JackTransportStopped, &position);
    atomic_fetch_add(&hub->cycles, 1);
    return 0;
}

static void publish_position(jack_transport_state_t state, jack_nframes_t frames, jack_position_t *position,
                             int relocated, void *argument)
{
    (void)state;
    Hub *hub = argument;
    timebase_publish(&hub->timebase, hub->kernel, position, relocated != 0, jack_last_frame_time(hub->client) + frames);
}

/* Installs the process callback of an inactive client. */
PH_API Hub *ph_control_client_new(Kernel *kernel, jack_client_t *client, jack_port_t *midi_in)
{
    Hub *hub = resident_alloc(sizeof(Hub));
    Queue *outgoing = hub ? queue_new(OUTGOING_BYTES) : NULL;
    if (!outgoing) {
        free(hub);
        return NULL;
    }
    hub->kernel = kernel;
    hub->client = client;
    hub->midi_in = midi_in;
    hub->outgoing = outgoing;
    jack_set_process_callback(client, process, hub);
    return hub;
}

/* Once the client is closed. */
PH_API void ph_control_client_free(Hub *hub)
{
    free(hub->outgoing);
    free(hub);
}

/* Becomes the timebase master unless there is one. */
PH_API int ph_control_client_offer_timebase(Hub *hub)
{
    return jack_set_timebase_callback(hub->client, 1, publish_position, hub);
}

PH_API void ph_control_client_align(Hub *hub, jack_nframes_t frame_time, float bar_beat)
{
    hub->timebase.alignment = (uint64_t)frame_time << 32 | float_bits(bar_beat);
}

PH_API uint64_t ph_control_client_cycles(Hub *hub)
{
    return hub->cycles / 2;
}

PH_API void ph_control_client_hear_clock(Hub *hub, int on)
{
    hub->hears_clock = on != 0;
}

PH_API void ph_control_client_send_clock(Hub *hub, int on)
{
    hub->sends_clock = on != 0;
}

/* Any thread. */
PH_API int ph_control_client_send_midi(Hub *hub, const uint8_t *bytes, uint32_t size)
{
    return queue_push(hub->outgoing, bytes, size);
}

/* `port` may be NULL. On return the old one is out of use. */
PH_API void ph_control_client_set_midi_out(Hub *hub, jack_port_t *port)
{
    hub->midi_out = port;
    await_cycle_end(&hub->cycles);
}

/* It repeats the input, and stays until the client is closed. */
PH_API void ph_control_client_set_midi_thru(Hub *hub, jack_port_t *port)
{
    hub->midi_thru = port;
}

/* `port` may be NULL. On return the old one is out of use. */
PH_API void ph_control_client_set_meter(Hub *hub, int index, jack_port_t *port)
{
    hub->taps[index].port = port;
    if (index >= hub->tap_count)
        hub->tap_count = index + 1;
    await_cycle_end(&hub->cycles);
    if (!port)
        hub->taps[index].peak = 0;
}

/* Writes the peak of each of MAX_TAPS since the last call. */
PH_API void ph_control_client_take_peaks(Hub *hub, float *peaks)
{
    hub->levels_noted = false;
    for (int i = 0; i < MAX_TAPS; i++)
        peaks[i] = atomic_exchange(&hub->taps[i].peak, 0.0F);
}
