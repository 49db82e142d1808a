/* JACK's session requests, passed on to Java, which replies. Thread: JACK's own. */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
#include <jack/session.h>

#include "kernel.h"

static void on_session(jack_session_event_t *event, void *kernel)
{
    kernel_post(kernel, QUEUE_DRIVER, (Message){.kind = MESSAGE_SESSION}, &event, sizeof(void *));
}

/* For an inactive client. */
PH_API void ph_session_listen(Kernel *kernel, jack_client_t *client)
{
    jack_set_session_callback(client, on_session, kernel);
}
