#include "audio.h"

#include <math.h>

#include "cycle_mark.h"
#include "driver/offline.h"

atomic_uint audio_cycles;
_Atomic float faulty_gain;

static pthread_t thread;
static atomic_bool stopping;
static Random rng;
static float delayed_input[PAIR_DELAY];
static uint32_t frames_played;

static uint32_t any_period(void)
{
    const uint32_t kind = random_below(&rng, 100);
    return kind == 0 ? MAX_PERIOD : kind < 50 ? 16U << random_below(&rng, 5) : 1 + random_below(&rng, 300);
}

/* Fills the inputs with noise and random notes. The samples have few bits, so that arithmetic on them is exact, and
 * they are never 0. */
static void fill_inputs(Rig *rig, uint32_t frames)
{
    for (uint32_t i = 0; i < frames; i++)
        rig->ports[IN_AUDIO]->samples[i] = ((float)random_below(&rng, 1024) - 511.5F) / 512;
    MidiBuffer *midi = &rig->ports[IN_MIDI]->midi;
    midi_clear(midi);
    for (uint32_t notes = random_below(&rng, 4); notes > 0; notes--) {
        const uint8_t note[] = {0x90, (uint8_t)random_below(&rng, 128), 100};
        midi_append(midi, random_below(&rng, frames), note, sizeof note);
    }
}

static void check_echo(const MidiBuffer *echo, const MidiBuffer *played)
{
    REQUIRE(echo->used == played->used);
    const MidiEvent *event;
    for (uint32_t at = 0; (event = midi_at(played, at)); at += midi_span(event))
        REQUIRE(memcmp(echo->events + at, event, sizeof *event + event->size) == 0);
}

static void check_outputs(Rig *rig, uint32_t frames)
{
    const float *in = rig->ports[IN_AUDIO]->samples;
    const float *pair = rig->ports[OUT_PAIR]->samples;
    const float *faulty = rig->ports[OUT_FAULTY]->samples;
    const float *rest = rig->ports[OUT_REST]->samples;
    float gain = faulty[0] / in[0];
    for (uint32_t i = 0; i < frames; i++) {
        float *delayed = &delayed_input[frames_played++ % PAIR_DELAY];
        REQUIRE(pair[i] == *delayed);
        *delayed = in[i];
        REQUIRE(fabsf(faulty[i]) <= 2 * fabsf(in[i])); /* At worst, dry and wet are both at full level. */
        REQUIRE(fabsf(rest[i]) <= 2 * (1 + MAX_TRANSIENT_NODES));
        gain = faulty[i] == gain * in[i] ? gain : NAN;
    }
    check_echo(&rig->ports[OUT_ECHO]->midi, &rig->ports[IN_MIDI]->midi);
    REQUIRE(rig->ports[OUT_FUZZED]->midi.last_frame < frames);
    STORE(faulty_gain, gain);
    INCREMENT(audio_cycles);
}

static void call_clients(Rig *rig, uint32_t frames)
{
    FakeTransport *transport = &fake_transport;
    if (random_below(&rng, 50) == 0)
        transport->state = random_below(&rng, 2) ? JackTransportRolling : JackTransportStopped;
    const bool relocated = random_below(&rng, 200) == 0;
    in_cycle = true;
    rig->runner_jack_client.process(frames, rig->runner_jack_client.argument);
    rig->master_jack_client.process(frames, rig->master_jack_client.argument);
    rig->control_jack_client.process(frames, rig->control_jack_client.argument);
    if (relocated)
        transport->position.frame = random_bits(&rng);
    else if (transport->state == JackTransportRolling)
        transport->position.frame += frames;
    rig->control_jack_client.timebase(transport->state, frames, &transport->position, relocated,
                                      rig->control_jack_client.argument);
    in_cycle = false;
    transport->frame_time += frames;
}

static void *run_cycles(void *argument)
{
    Rig *rig = argument;
    while (!LOAD(stopping)) {
        const uint32_t frames = any_period();
        fill_inputs(rig, frames);
        call_clients(rig, frames);
        check_outputs(rig, frames);
        for (uint32_t i = 0; i < frames; i++)
            REQUIRE(fabsf(rig->ports[OUT_MASTER]->samples[i]) <= fabsf(rig->ports[IN_AUDIO]->samples[i]) * 1.001F);
        usleep(20);
    }
    return NULL;
}

void audio_start(Rig *rig, Random seeded)
{
    rng = seeded;
    REQUIRE(pthread_create(&thread, NULL, run_cycles, rig) == 0);
}

void audio_stop(void)
{
    STORE(stopping, true);
    pthread_join(thread, NULL);
}

void audio_render(Rig *rig, Plan *plan, int cycles)
{
    Guard *guard = ph_offline_begin(rig->kernel);
    REQUIRE(guard);
    for (int i = 0; i < cycles; i++) {
        const uint32_t frames = any_period();
        fill_inputs(rig, frames);
        in_cycle = true;
        ph_offline_run(plan, rig->pool, guard, frames, true, frames_played, 2.0 * frames_played / SAMPLE_RATE);
        in_cycle = false;
        check_outputs(rig, frames);
    }
    ph_free(guard);
}
