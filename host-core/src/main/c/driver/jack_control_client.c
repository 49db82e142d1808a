#include "driver/jack_control_client.h"

#include <jack/midiport.h>
#include <stdlib.h>

#include "driver/timebase.h"
#include "dsp.h"

enum { OUTGOING_BYTES = 16 << 10, CLOCK_TICK = 0xF8, ACTIVE_SENSING = 0xFE, SYSEX = 0xF0 };

enum { THRU_RELEASE = 1, THRU_PANIC = 2 };

struct ControlClient {
    Kernel *kernel;
    jack_client_t *client;
    jack_port_t *midi_in;
    MidiInput *input;
    Queue *outgoing;
    CycleCount cycles;

    /* Java sets these fields. */
    DirectMapping *const *_Atomic mappings;
    jack_port_t *_Atomic midi_out;
    jack_port_t *_Atomic midi_thru;
    HeldNotes *_Atomic thru_notes;
    atomic_uint thru_releases; /* Holds THRU bits. */
    jack_port_t *_Atomic release_port;
    HeldNotes *_Atomic release_notes;
    jack_port_t *_Atomic capture_port;
    Capture *_Atomic capture;
    atomic_bool receives_clock;
    atomic_bool sends_clock;
    atomic_int meter_count; /* No meter at or above this index has ever been used. */
    struct {
        jack_port_t *_Atomic port;
        _Atomic float peak;
    } meters[MAX_METERS];
    atomic_bool peaks_pending; /* This is set from a MESSAGE_PEAKS until Java takes the peaks. */

    /* Only the audio thread uses these fields. */
    MidiBuffer events;
    Timebase timebase;
    MidiClock clock;
    bool rolling;
    float seen_per_bar, seen_per_minute;
};

/* Repeats the input at the thru port, after any releases that are due. */
static void pass_midi_through(ControlClient *self, jack_nframes_t frames)
{
    jack_port_t *port = self->midi_thru;
    const unsigned releases = atomic_exchange(&self->thru_releases, 0);
    midi_clear(&self->events);
    if (port && releases)
        held_notes_release(self->thru_notes, ALL_CHANNELS, &self->events);
    if (releases & THRU_PANIC)
        held_notes_append_panic(&self->events);
    midi_port_read(&self->events, self->midi_in, self->input, frames);
    if (port)
        midi_port_write(port, &self->events, self->thru_notes, frames);
}

/* Sends the release of some notes from a port that Java has connected for that purpose. */
static void send_release(ControlClient *self, jack_nframes_t frames)
{
    jack_port_t *port = self->release_port;
    HeldNotes *held = self->release_notes;
    midi_clear(&self->events);
    if (port && held)
        held_notes_release(held, ALL_CHANNELS, &self->events);
    if (port)
        midi_port_write(port, &self->events, held, frames);
}

/* Passes the input's short messages to their direct mappings, or else on to Java. */
static void receive_midi(ControlClient *self, jack_nframes_t frames)
{
    void *in = jack_port_get_buffer(self->midi_in, frames);
    DirectMapping *const *mappings = self->mappings;
    jack_midi_event_t event;
    for (uint32_t i = 0, count = jack_midi_get_event_count(in); i < count; i++) {
        if (jack_midi_event_get(&event, in, i) != 0 || event.size == 0 || event.size > 3)
            continue;
        const uint8_t status = event.buffer[0];
        if (status == SYSEX || status == ACTIVE_SENSING || (status == CLOCK_TICK && !self->receives_clock))
            continue;
        if (mappings && event.size == 3 && direct_mappings_apply(mappings, self->kernel, event.buffer))
            continue;
        uint32_t bytes = 0;
        memcpy(&bytes, event.buffer, event.size);
        const Message message = {MESSAGE_MIDI, 0, jack_last_frame_time(self->client) + event.time, bytes};
        kernel_post(self->kernel, QUEUE_MIDI, message, NULL, 0);
    }
}

static void send_midi(ControlClient *self, jack_nframes_t frames, bool rolling, const jack_position_t *position)
{
    jack_port_t *port = self->midi_out;
    void *out = port ? jack_port_get_buffer(port, frames) : NULL;
    if (out)
        jack_midi_clear_buffer(out);
    uint32_t size;
    for (const jack_midi_data_t *bytes; (bytes = queue_peek(self->outgoing, &size)); queue_release(self->outgoing)) {
        if (out && jack_midi_max_event_size(out) < size)
            break;
        if (out)
            jack_midi_event_write(out, 0, bytes, size);
    }
    if (!out || !self->sends_clock) {
        self->clock = (MidiClock){0};
        return;
    }
    const bool published = (position->valid & JackPositionBBT) && position->beats_per_minute >= 1;
    const double per_minute = published ? position->beats_per_minute : self->kernel->beats_per_minute;
    midi_clock_run(&self->clock, out, frames, 60.0 * jack_get_sample_rate(self->client) / per_minute, rolling,
                   position->frame == 0);
}

static void measure_peaks(ControlClient *self, jack_nframes_t frames)
{
    bool has_signal = false;
    for (int i = 0; i < self->meter_count; i++) {
        jack_port_t *port = self->meters[i].port;
        const float peak = port ? dsp_peak(jack_port_get_buffer(port, frames), frames) : 0;
        if (peak > self->meters[i].peak)
            self->meters[i].peak = peak;
        has_signal |= peak > 0;
    }
    if (has_signal && !atomic_exchange(&self->peaks_pending, true) &&
        !kernel_post(self->kernel, QUEUE_DRIVER, (Message){.kind = MESSAGE_PEAKS}, NULL, 0))
        self->peaks_pending = false;
}

static void capture_input(ControlClient *self, jack_nframes_t frames)
{
    jack_port_t *port = self->capture_port;
    Capture *capture = self->capture;
    if (port && capture)
        capture_write(capture, jack_port_get_buffer(port, frames), frames);
}

static void watch_transport(ControlClient *self, bool rolling, const jack_position_t *position)
{
    if (rolling != self->rolling &&
        kernel_post(self->kernel, QUEUE_DRIVER, (Message){.kind = MESSAGE_ROLLING, .a = rolling}, NULL, 0))
        self->rolling = rolling;
    if (!(position->valid & JackPositionBBT))
        return;
    const float per_bar = position->beats_per_bar;
    const float per_minute = (float)position->beats_per_minute;
    const bool known = per_bar == self->seen_per_bar && per_minute == self->seen_per_minute;
    self->seen_per_bar = per_bar;
    self->seen_per_minute = per_minute;
    if (!known && (per_bar != self->timebase.published_per_bar || per_minute != self->timebase.published_per_minute))
        kernel_post(self->kernel, QUEUE_DRIVER,
                    (Message){MESSAGE_TEMPO, 0, float_bits(per_bar), float_bits(per_minute)}, NULL, 0);
}

static int process(jack_nframes_t frames, void *argument)
{
    ControlClient *self = argument;
    atomic_fetch_add(&self->cycles, 1);
    jack_position_t position;
    const jack_transport_state_t state = jack_transport_query(self->client, &position);
    receive_midi(self, frames);
    pass_midi_through(self, frames);
    send_release(self, frames);
    send_midi(self, frames, state == JackTransportRolling, &position);
    measure_peaks(self, frames);
    capture_input(self, frames);
    watch_transport(self, state != JackTransportStopped, &position);
    atomic_fetch_add(&self->cycles, 1);
    return 0;
}

static void publish_position(jack_transport_state_t state, jack_nframes_t frames, jack_position_t *position,
                             int relocated, void *argument)
{
    (void)state;
    ControlClient *self = argument;
    timebase_publish(&self->timebase, self->kernel, position, relocated != 0,
                     jack_last_frame_time(self->client) + frames);
}

/* Creates the control client's state, and installs its process callback. The JACK client must be inactive. */
PH_API ControlClient *ph_control_client_new(Kernel *kernel, jack_client_t *client, jack_port_t *midi_in,
                                            MidiInput *input)
{
    ControlClient *self = resident_alloc(sizeof(ControlClient));
    Queue *outgoing = self ? queue_new(OUTGOING_BYTES) : NULL;
    if (!outgoing) {
        free(self);
        return NULL;
    }
    self->kernel = kernel;
    self->client = client;
    self->midi_in = midi_in;
    self->input = input;
    self->outgoing = outgoing;
    jack_set_process_callback(client, process, self);
    return self;
}

/* Frees the state. The JACK client must be closed first. */
PH_API void ph_control_client_free(ControlClient *self)
{
    free(self->outgoing);
    free(self);
}

/* Makes this client JACK's timebase master, unless there already is one. */
PH_API int ph_control_client_offer_timebase(ControlClient *self)
{
    return jack_set_timebase_callback(self->client, 1, publish_position, self);
}

/* Shifts the beat so that it is `bar_beat` at the JACK frame time `frame_time`. */
PH_API void ph_control_client_align(ControlClient *self, jack_nframes_t frame_time, float bar_beat)
{
    self->timebase.alignment = (uint64_t)frame_time << 32 | float_bits(bar_beat);
}

PH_API uint64_t ph_control_client_cycles(ControlClient *self)
{
    return self->cycles / 2;
}

PH_API void ph_control_client_receive_clock(ControlClient *self, int on)
{
    self->receives_clock = on != 0;
}

PH_API void ph_control_client_send_clock(ControlClient *self, int on)
{
    self->sends_clock = on != 0;
}

/* Queues a message for the MIDI output, and returns whether there was room. Any thread may call it. */
PH_API int ph_control_client_send_midi(ControlClient *self, const uint8_t *bytes, uint32_t size)
{
    return queue_push(self->outgoing, bytes, size);
}

/* Sets the table of direct mappings. When this returns, the audio thread no longer uses the old one. */
PH_API void ph_control_client_set_mappings(ControlClient *self, DirectMapping *const *table)
{
    self->mappings = table;
    await_cycle_end(&self->cycles);
}

/* Sets the MIDI output port, which may be NULL. When this returns, the audio thread no longer uses the old port. */
PH_API void ph_control_client_set_midi_out(ControlClient *self, jack_port_t *port)
{
    self->midi_out = port;
    await_cycle_end(&self->cycles);
}

/* Sets a port that repeats the MIDI input, and what tracks its notes. Both must exist until the client is closed. */
PH_API void ph_control_client_set_midi_thru(ControlClient *self, jack_port_t *port, HeldNotes *held)
{
    self->thru_notes = held;
    self->midi_thru = port;
}

/* Makes the next cycle release the notes that are held at the thru port, and with `panic` all others too. */
PH_API void ph_control_client_release_thru(ControlClient *self, int panic)
{
    self->thru_releases |= panic ? THRU_PANIC : THRU_RELEASE;
}

/* Sets a port from which the next cycle releases the notes in `held`, which is then empty. Either may be NULL. When
 * this returns, the audio thread no longer uses the old ones. */
PH_API void ph_control_client_set_release(ControlClient *self, jack_port_t *port, HeldNotes *held)
{
    self->release_notes = held;
    self->release_port = port;
    await_cycle_end(&self->cycles);
}

/* Sets the port of a peak meter, which may be NULL. When this returns, the audio thread no longer uses the old port. */
PH_API void ph_control_client_set_meter(ControlClient *self, int index, jack_port_t *port)
{
    self->meters[index].port = port;
    if (index >= self->meter_count)
        self->meter_count = index + 1;
    await_cycle_end(&self->cycles);
    if (!port)
        self->meters[index].peak = 0;
}

/* Sets a port whose samples are captured. Both may be NULL. When this returns, the audio thread no longer uses the old
 * ones. */
PH_API void ph_control_client_set_capture(ControlClient *self, jack_port_t *port, Capture *capture)
{
    self->capture = capture;
    self->capture_port = port;
    await_cycle_end(&self->cycles);
}

/* Writes each meter's peak since the last call into `peaks`, which must hold MAX_METERS values. */
PH_API void ph_control_client_take_peaks(ControlClient *self, float *peaks)
{
    self->peaks_pending = false;
    for (int i = 0; i < MAX_METERS; i++)
        peaks[i] = atomic_exchange(&self->meters[i].peak, 0.0F);
}
