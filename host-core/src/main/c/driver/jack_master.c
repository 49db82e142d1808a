#include "driver/jack_master.h"

#include "dsp.h"

static const float FADE_SECONDS = 0.030F;

struct Master {
    atomic_int mode;
    atomic_bool silent;
    Ramp gain;
    int channels;
    jack_port_t *ports[]; /* Inputs and outputs alternate, starting with an input. */
};

static int process(jack_nframes_t frames, void *argument)
{
    Master *master = argument;
    const MasterMode mode = atomic_load(&master->mode);
    master->gain.target = mode == MASTER_FADE_IN ? 1.0F : 0.0F;
    if (mode == MASTER_MUTE)
        master->gain.value = 0;
    for (int i = 0; i < master->channels; i++) {
        const float *in = jack_port_get_buffer(master->ports[2 * i], frames);
        dsp_scale(jack_port_get_buffer(master->ports[2 * i + 1], frames), in, &master->gain, frames);
    }
    ramp_advance(&master->gain, frames);
    atomic_store(&master->silent, master->gain.value == 0);
    return 0;
}

/* Creates the master output, and installs its process callback. The JACK client must be inactive. Release the result
 * with ph_free after the client is closed. */
PH_API Master *ph_master_new(jack_client_t *client, jack_port_t *const *ports, int channels)
{
    const size_t port_bytes = 2 * channels * sizeof(void *);
    Master *master = resident_alloc(sizeof(Master) + port_bytes);
    if (!master)
        return NULL;
    master->gain = (Ramp){1, 1, 1 / (FADE_SECONDS * (float)jack_get_sample_rate(client))};
    master->channels = channels;
    memcpy(master->ports, ports, port_bytes);
    jack_set_process_callback(client, process, master);
    return master;
}

PH_API void ph_master_set_mode(Master *master, int mode)
{
    atomic_store(&master->mode, mode);
}

PH_API int ph_master_is_silent(Master *master)
{
    return atomic_load(&master->silent);
}
