/* Test instrument for the conformance kit: two JACK clients driven line by line from stdin.
 *
 *   gen    out_1, out_2 (audio or CV), midi, and on request hardware_midi
 *   meter  in_1, in_2, midi
 *
 * Two clients keep the graph free of loops, so JACK adds no delay of its own.
 * Every request is answered with one line; a line starting with "!" reports a failure.
 */
#include <jack/jack.h>
#include <jack/midiport.h>
#include <jack/ringbuffer.h>
#include <math.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { CHANNELS = 2, MIDI_BYTES = 32, EVENT_FRAME = 17, WINDOW = 4800, TIMEOUT_MS = 5000 };

typedef struct {
    size_t size;
    long delay; /* frames between the last emitted event and this one */
    unsigned char bytes[MIDI_BYTES];
} Event;

typedef struct {
    jack_port_t *out, *in;
    _Atomic float level, hertz; /* hertz 0 plays a constant */
    double phase;
    atomic_bool click; /* emit one full-scale sample */
    atomic_long clicked_at, heard_at;
    _Atomic float held; /* largest magnitude since the last clear */
    atomic_int wanted;  /* frames left to measure; 0 hands the sums to the main thread */
    double sum, squares, peak;
    float previous;
    int rises;
} Channel;

static jack_client_t *gen, *meter;
static jack_port_t *midi_out, *midi_in, *hardware;
static jack_ringbuffer_t *to_send, *received;
static Channel channels[CHANNELS];
static atomic_long cycles, cycle_start, sent_at;
static _Atomic float clock_bpm;
static double rate;

static void generate_audio(Channel *c, jack_nframes_t frames)
{
    float *out = jack_port_get_buffer(c->out, frames);
    const float level = c->level, hertz = c->hertz;
    for (jack_nframes_t i = 0; i < frames; i++) {
        out[i] = hertz > 0 ? level * (float)sin(2 * M_PI * c->phase) : level;
        c->phase += hertz / rate;
    }
    c->phase -= floor(c->phase);
    if (atomic_exchange(&c->click, false)) {
        out[EVENT_FRAME] = 1;
        c->clicked_at = cycle_start + EVENT_FRAME;
    }
}

static void generate_midi(jack_nframes_t frames)
{
    static double next_tick;
    void *out = jack_port_get_buffer(midi_out, frames);
    jack_midi_clear_buffer(out);
    Event event;
    jack_nframes_t earliest = 0;
    if (jack_ringbuffer_read_space(to_send) >= sizeof event) {
        jack_ringbuffer_read(to_send, (char *)&event, sizeof event);
        jack_midi_event_write(out, EVENT_FRAME, event.bytes, event.size);
        sent_at = cycle_start + EVENT_FRAME;
        earliest = EVENT_FRAME;
    }
    const float bpm = clock_bpm;
    if (bpm <= 0)
        return;
    while (next_tick < frames) {
        jack_midi_event_write(out, (jack_nframes_t)fmax(next_tick, earliest), (const unsigned char[]){0xF8}, 1);
        next_tick += rate * 60 / (bpm * 24);
    }
    next_tick -= frames;
}

static int generate(jack_nframes_t frames, void *unused)
{
    static long elapsed;
    (void)unused;
    cycle_start = elapsed;
    elapsed += frames;
    for (int n = 0; n < CHANNELS; n++)
        generate_audio(&channels[n], frames);
    generate_midi(frames);
    return 0;
}

static void listen_audio(Channel *c, jack_nframes_t frames)
{
    const float *in = jack_port_get_buffer(c->in, frames);
    const int wanted = c->wanted;
    int taken = 0;
    for (jack_nframes_t i = 0; i < frames; i++) {
        const float size = isnan(in[i]) ? INFINITY : fabsf(in[i]);
        if (size > c->held)
            c->held = size;
        if (size > 0.25f && c->heard_at < 0)
            c->heard_at = cycle_start + i;
        if (taken < wanted) {
            taken++;
            c->sum += in[i];
            c->squares += (double)in[i] * in[i];
            c->peak = fmax(c->peak, size);
            c->rises += c->previous <= 0 && in[i] > 0;
        }
        c->previous = in[i];
    }
    c->wanted -= taken;
}

static int listen_all(jack_nframes_t frames, void *unused)
{
    (void)unused;
    for (int n = 0; n < CHANNELS; n++)
        listen_audio(&channels[n], frames);
    void *in = jack_port_get_buffer(midi_in, frames);
    jack_midi_event_t raw;
    for (uint32_t i = 0; i < jack_midi_get_event_count(in); i++) {
        if (jack_midi_event_get(&raw, in, i) || raw.size > MIDI_BYTES)
            continue;
        Event event = {.size = raw.size, .delay = cycle_start + raw.time - sent_at};
        memcpy(event.bytes, raw.buffer, raw.size);
        if (jack_ringbuffer_write_space(received) >= sizeof event)
            jack_ringbuffer_write(received, (const char *)&event, sizeof event);
    }
    cycles++;
    return 0;
}

/* Sleeps for a few milliseconds and adds them to *waited_ms. Returns false once the timeout has passed. */
static bool poll_delay(int *waited_ms)
{
    usleep(4000);
    return (*waited_ms += 4) < TIMEOUT_MS;
}

/* Lets a few periods pass, so that earlier changes to the graph are in force. */
static bool settle(void)
{
    const long target = cycles + 3;
    for (int waited = 0; cycles < target;)
        if (!poll_delay(&waited))
            return false;
    return true;
}

static bool measure(Channel *c)
{
    if (c->wanted == 0) {
        c->sum = c->squares = c->peak = c->rises = 0;
        c->wanted = WINDOW;
    }
    for (int waited = 0; c->wanted > 0;)
        if (!poll_delay(&waited))
            return false;
    printf("mean %.6f rms %.6f peak %.6f hertz %.1f held %.6f", c->sum / WINDOW, sqrt(c->squares / WINDOW), c->peak,
           c->rises * rate / WINDOW, (double)atomic_load(&c->held));
    return true;
}

static bool time_click(Channel *c)
{
    if (!settle())
        return false;
    c->heard_at = -1;
    c->click = true;
    for (int waited = 0; c->heard_at < 0;)
        if (!poll_delay(&waited))
            return false;
    printf("%ld", c->heard_at - c->clicked_at);
    return true;
}

static bool send_midi(const char *hex)
{
    Event event = {0};
    for (char *end; event.size < MIDI_BYTES; hex = end) {
        event.bytes[event.size] = (unsigned char)strtoul(hex, &end, 16);
        if (end == hex)
            break;
        event.size++;
    }
    if (event.size == 0 || !settle())
        return false;
    jack_ringbuffer_write(to_send, (const char *)&event, sizeof event);
    return settle();
}

static void print_received(void)
{
    Event event;
    while (jack_ringbuffer_read_space(received) >= sizeof event) {
        jack_ringbuffer_read(received, (char *)&event, sizeof event);
        for (size_t i = 0; i < event.size; i++)
            printf("%02x ", event.bytes[i]);
        printf("+%ld\t", event.delay);
    }
}

/* Returns the name by which the cases know a port. A host with one client for all plugins gives each port an alias
 * that starts with "effect_". PipeWire does not show other clients' aliases, so there the port's short name is used. */
static const char *name_of(const jack_port_t *port)
{
    static char names[2][512];
    if (getenv("PIPEWIRE_CONFIG_DIR") && strncmp(jack_port_short_name(port), "effect_", 7) == 0)
        return jack_port_short_name(port);
    char *const aliases[2] = {names[0], names[1]};
    const bool aliased = jack_port_get_aliases(port, aliases) > 0 && strncmp(names[0], "effect_", 7) == 0;
    return aliased ? names[0] : jack_port_name(port);
}

static const char *full_name(const char *name)
{
    const char **names = jack_get_ports(gen, NULL, NULL, 0);
    const char *found = name;
    for (const char **each = names; each && *each; each++) {
        const jack_port_t *port = jack_port_by_name(gen, *each);
        found = port && !strcmp(name_of(port), name) ? jack_port_name(port) : found;
    }
    jack_free(names);
    return found;
}

static void print_ports(void)
{
    const char **names = jack_get_ports(gen, NULL, NULL, 0);
    for (const char **name = names; name && *name; name++) {
        const jack_port_t *port = jack_port_by_name(gen, *name);
        if (!port)
            continue;
        const int flags = jack_port_flags(port);
        const bool midi = !strcmp(jack_port_type(port), JACK_DEFAULT_MIDI_TYPE);
        printf("%s %s %s\t", name_of(port),
               midi            ? "midi"
               : flags & 0x100 ? "cv"
                               : "audio",
               flags & JackPortIsInput ? "in" : "out");
    }
    jack_free(names);
}

static void print_peers(const char *name)
{
    const jack_port_t *port = jack_port_by_name(gen, name);
    const char **peers = port ? jack_port_get_all_connections(gen, port) : NULL;
    for (const char **peer = peers; peer && *peer; peer++) {
        const jack_port_t *other = jack_port_by_name(gen, *peer);
        if (other)
            printf("%s\t", name_of(other));
    }
    jack_free(peers);
}

static void print_transport(void)
{
    jack_position_t at;
    const bool rolling = jack_transport_query(gen, &at) == JackTransportRolling;
    printf("rolling %d frame %u", rolling, at.frame);
    if (at.valid & JackPositionBBT)
        printf(" bpb %g bpm %g bar %d beat %d unit %g ticks %g", at.beats_per_bar, at.beats_per_minute, at.bar, at.beat,
               at.beat_type, at.ticks_per_beat);
}

static bool reset(void)
{
    clock_bpm = 0;
    if (hardware)
        jack_port_unregister(gen, hardware);
    hardware = NULL;
    jack_port_disconnect(gen, midi_out);
    jack_port_disconnect(meter, midi_in);
    for (int n = 0; n < CHANNELS; n++) {
        channels[n].level = channels[n].hertz = 0;
        jack_port_disconnect(gen, channels[n].out);
        jack_port_disconnect(meter, channels[n].in);
    }
    return settle();
}

static bool clear(void)
{
    const bool running = settle();
    for (int n = 0; n < CHANNELS; n++)
        channels[n].held = 0;
    jack_ringbuffer_read_advance(received, jack_ringbuffer_read_space(received) / sizeof(Event) * sizeof(Event));
    return running;
}

/* Connects two ports, retrying until they exist or the timeout has passed. */
static bool connect_ports(const char *source, const char *destination)
{
    for (int waited = 0; jack_connect(gen, full_name(source), full_name(destination)) != 0;)
        if (!poll_delay(&waited))
            return false;
    return true;
}

static bool handle_request(const char *line)
{
    char verb[16] = "", a[256] = "", b[256] = "", c[256] = "";
    (void)sscanf(line, "%15s %255s %255s %255s", verb, a, b, c);
    Channel *channel = &channels[(int)strtol(a, NULL, 10) == 2];

    if (!strcmp(verb, "measure"))
        return measure(channel);
    if (!strcmp(verb, "click"))
        return time_click(channel);
    if (!strcmp(verb, "midi"))
        return send_midi(line + strlen(verb));
    if (!strcmp(verb, "settle"))
        return settle();
    if (!strcmp(verb, "reset"))
        return reset();
    if (!strcmp(verb, "clear"))
        return clear();
    if (!strcmp(verb, "wire"))
        return connect_ports(a, b);
    if (!strcmp(verb, "unwire"))
        return jack_disconnect(gen, full_name(a), full_name(b)) == 0;
    if (!strcmp(verb, "period"))
        return jack_set_buffer_size(gen, (int)strtol(a, NULL, 10)) == 0;

    if (!strcmp(verb, "play")) {
        channel->level = strtof(b, NULL);
        channel->hertz = strtof(c, NULL);
    } else if (!strcmp(verb, "clock")) {
        clock_bpm = strtof(a, NULL);
    } else if (!strcmp(verb, "hardware")) {
        hardware = jack_port_register(gen, "hardware_midi", JACK_DEFAULT_MIDI_TYPE,
                                      JackPortIsOutput | JackPortIsPhysical | JackPortIsTerminal, 0);
        return hardware != NULL;
    } else if (!strcmp(verb, "start")) {
        jack_transport_start(gen);
    } else if (!strcmp(verb, "stop")) {
        jack_transport_stop(gen);
    } else if (!strcmp(verb, "received")) {
        print_received();
    } else if (!strcmp(verb, "ports")) {
        print_ports();
    } else if (!strcmp(verb, "peers")) {
        print_peers(full_name(a));
    } else if (!strcmp(verb, "transport")) {
        print_transport();
    } else {
        return false;
    }
    return true;
}

static void discard_message(const char *message)
{
    (void)message;
}

int main(void)
{
    jack_set_error_function(discard_message);
    jack_set_info_function(discard_message);
    for (int waited = 0; !(gen = jack_client_open("gen", JackNoStartServer | JackUseExactName, NULL)); waited += 50) {
        if (waited > 2 * TIMEOUT_MS)
            return 1;
        usleep(50000);
    }
    meter = jack_client_open("meter", JackNoStartServer | JackUseExactName, NULL);
    if (!meter)
        return 1;

    rate = jack_get_sample_rate(gen);
    to_send = jack_ringbuffer_create(64 * sizeof(Event));
    received = jack_ringbuffer_create(4096 * sizeof(Event));
    for (int n = 0; n < CHANNELS; n++)
        channels[n].out = jack_port_register(gen, n ? "out_2" : "out_1", JACK_DEFAULT_AUDIO_TYPE, JackPortIsOutput, 0);
    for (int n = 0; n < CHANNELS; n++)
        channels[n].in = jack_port_register(meter, n ? "in_2" : "in_1", JACK_DEFAULT_AUDIO_TYPE, JackPortIsInput, 0);
    midi_out = jack_port_register(gen, "midi", JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput, 0);
    midi_in = jack_port_register(meter, "midi", JACK_DEFAULT_MIDI_TYPE, JackPortIsInput, 0);
    jack_set_process_callback(gen, generate, NULL);
    jack_set_process_callback(meter, listen_all, NULL);
    if (jack_activate(gen) || jack_activate(meter))
        return 1;

    for (char line[1024]; fgets(line, sizeof line, stdin); (void)fflush(stdout))
        puts(handle_request(line) ? "" : "! refused, or nothing happened in time");

    jack_client_close(meter);
    jack_client_close(gen);
    return 0;
}
