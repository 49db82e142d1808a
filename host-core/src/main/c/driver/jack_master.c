#include "driver/jack_master.h"

#include "driver/volume.h"
#include "dsp.h"

static const float FADE_SECONDS = 0.030F;

struct Master {
    atomic_int mode;
    atomic_bool silent;
    const Kernel *kernel;
    uint32_t sample_rate;
    Ramp gain;
    SmoothGain volume;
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
    smooth_gain_aim(&master->volume, volume_of(master->kernel), master->sample_rate);
    for (int i = 0; i < master->channels; i++) {
        const float *in = jack_port_get_buffer(master->ports[2 * i], frames);
        float *out = jack_port_get_buffer(master->ports[2 * i + 1], frames);
        dsp_scale(out, in, &master->gain, frames);
        smooth_gain_apply(&master->volume, out, frames);
    }
    smooth_gain_advance(&master->volume, frames);
    ramp_advance(&master->gain, frames);
    atomic_store(&master->silent, master->gain.value == 0);
    return 0;
}

/* Creates the master output, and installs its process callback. The JACK client must be inactive. Release the result
 * with ph_free after the client is closed. */
PH_API Master *ph_master_new(const Kernel *kernel, jack_client_t *client, jack_port_t *const *ports, int channels)
{
    const size_t port_bytes = 2 * channels * sizeof(void *);
    Master *master = resident_alloc(sizeof(Master) + port_bytes);
    if (!master)
        return NULL;
    master->kernel = kernel;
    master->sample_rate = jack_get_sample_rate(client);
    master->gain = (Ramp){1, 1, 1 / (FADE_SECONDS * (float)master->sample_rate)};
    master->volume = smooth_gain_at(1);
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
