/* Passes JACK's notifications on to Java as messages. Thread: JACK's notification thread. No Java may run on it,
 * because libjack cancels that thread when the client closes. */
#include <jack/jack.h>
#include <stdio.h>

#include "kernel.h"

enum { NAME_BYTES = 384 };

typedef struct {
    Kernel *kernel;
    jack_client_t *client;
} Notifications;

static void post(const Notifications *self, MessageKind kind, uint32_t a, const char *text, uint32_t size)
{
    kernel_post(self->kernel, QUEUE_DRIVER, (Message){.kind = kind, .a = a}, text, size);
}

static void on_port(jack_port_id_t id, int added, void *argument)
{
    const Notifications *self = argument;
    const jack_port_t *port = added ? jack_port_by_id(self->client, id) : NULL;
    const int hardware_source = JackPortIsOutput | JackPortIsPhysical | JackPortIsTerminal;
    if (!port)
        return;
    const bool hardware_midi = (jack_port_flags(port) & hardware_source) == hardware_source &&
                               strcmp(jack_port_type(port), JACK_DEFAULT_MIDI_TYPE) == 0;
    post(self, MESSAGE_PORT_ADDED, hardware_midi, jack_port_name(port), strlen(jack_port_name(port)));
}

static void on_connection(jack_port_id_t a, jack_port_id_t b, int made, void *argument)
{
    const Notifications *self = argument;
    const jack_port_t *ports[] = {jack_port_by_id(self->client, a), jack_port_by_id(self->client, b)};
    if (!ports[0] || !ports[1])
        return;
    /* Only the output flag can be trusted: jackd flags a port that is gone by now, such as a pulled keyboard's, as an
     * input. It names the source first. */
    const int source = (jack_port_flags(ports[1]) & JackPortIsOutput) != 0;
    char names[2 * NAME_BYTES];
    const int size =
        snprintf(names, sizeof names, "%s%c%s", jack_port_name(ports[source]), 0, jack_port_name(ports[!source]));
    if (size > 0 && size < (int)sizeof names)
        post(self, MESSAGE_CONNECTION, made != 0, names, size);
}

static int on_period(jack_nframes_t frames, void *argument)
{
    post(argument, MESSAGE_PERIOD, frames, NULL, 0);
    return 0;
}

static int on_xrun(void *argument)
{
    post(argument, MESSAGE_XRUN, 0, NULL, 0);
    return 0;
}

static void on_freewheel(int on, void *argument)
{
    ((Notifications *)argument)->kernel->freewheeling = on != 0;
}

static void on_shutdown(void *argument)
{
    post(argument, MESSAGE_SERVER_GONE, 0, NULL, 0);
}

/* Installs the notification callbacks. The JACK client must be inactive. Release the result with ph_free after the
 * client is closed. */
PH_API Notifications *ph_notifications_new(Kernel *kernel, jack_client_t *client)
{
    Notifications *self = resident_alloc(sizeof(Notifications));
    if (!self)
        return NULL;
    *self = (Notifications){kernel, client};
    jack_set_port_registration_callback(client, on_port, self);
    jack_set_port_connect_callback(client, on_connection, self);
    jack_set_buffer_size_callback(client, on_period, self);
    jack_set_xrun_callback(client, on_xrun, self);
    jack_set_freewheel_callback(client, on_freewheel, self);
    jack_on_shutdown(client, on_shutdown, self);
    return self;
}

static void discard_message(const char *message)
{
    (void)message;
}

/* Silences libjack, which would print from any thread, including the audio thread. The host explains failures
 * itself. */
PH_API void ph_jack_keep_quiet(void)
{
    jack_set_error_function(discard_message);
    jack_set_info_function(discard_message);
}
