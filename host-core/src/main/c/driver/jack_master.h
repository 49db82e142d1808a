/* The process callback of the `mod-monitor` JACK client. It copies each input to its output through the master fade. */
#pragma once

#include <jack/jack.h>

#include "kernel.h"

/* What the master output does. The Java enum Driver.Master mirrors this. */
typedef enum { MASTER_FADE_IN, MASTER_FADE_OUT, MASTER_MUTE } MasterMode;

typedef struct Master Master;

/* Both Java and the C tests call these entry points. They are documented where they are defined. */
PH_API Master *ph_master_new(const Kernel *kernel, jack_client_t *client, jack_port_t *const *ports, int channels);
PH_API void ph_master_set_mode(Master *master, int mode);
