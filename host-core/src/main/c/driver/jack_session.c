/* Passes JACK's session requests on to Java, which replies to them. Thread: JACK's notification thread. */
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
#include <jack/session.h>

#include "kernel.h"

static void on_session(jack_session_event_t *event, void *kernel)
{
    kernel_post(kernel, QUEUE_DRIVER, (Message){.kind = MESSAGE_SESSION}, &event, sizeof(void *));
}

/* Installs the session callback. The JACK client must be inactive. */
PH_API void ph_session_listen(Kernel *kernel, jack_client_t *client)
{
    jack_set_session_callback(client, on_session, kernel);
}
