#include "audio.h"

#include <math.h>

#include "cycle_mark.h"

atomic_uint audio_cycles;
_Atomic float victim_gain;

static pthread_t thread;
static atomic_bool stopping;
static Dice dice;
static float delayed_input[TWIN_DELAY];
static uint32_t frames_played;

static uint32_t any_period(void)
{
    const uint32_t kind = roll(&dice, 100);
    return kind == 0 ? MAX_PERIOD : kind < 50 ? 16U << roll(&dice, 5) : 1 + roll(&dice, 300);
}

/* The samples have few bits, so that the arithmetic on them is exact, and are never 0. */
static void play(Rig *rig, uint32_t frames)
{
    for (uint32_t i = 0; i < frames; i++)
        rig->ports[IN_AUDIO]->samples[i] = ((float)roll(&dice, 1024) - 511.5F) / 512;
    MidiBuffer *midi = &rig->ports[IN_MIDI]->midi;
    midi_clear(midi);
    for (uint32_t notes = roll(&dice, 4); notes > 0; notes--) {
        const uint8_t note[] = {0x90, (uint8_t)roll(&dice, 128), 100};
        midi_append(midi, roll(&dice, frames), note, sizeof note);
    }
}

static void check_echo(const MidiBuffer *echo, const MidiBuffer *played)
{
    REQUIRE(echo->used == played->used);
    const MidiEvent *event;
    for (uint32_t at = 0; (event = midi_at(played, at)); at += midi_span(event))
        REQUIRE(memcmp(echo->events + at, event, sizeof *event + event->size) == 0);
}

static void listen_to(Rig *rig, uint32_t frames)
{
    const float *in = rig->ports[IN_AUDIO]->samples;
    const float *twins = rig->ports[OUT_TWINS]->samples;
    const float *victim = rig->ports[OUT_VICTIM]->samples;
    const float *rest = rig->ports[OUT_REST]->samples;
    float gain = victim[0] / in[0];
    for (uint32_t i = 0; i < frames; i++) {
        float *delayed = &delayed_input[frames_played++ % TWIN_DELAY];
        REQUIRE(twins[i] == *delayed);
        *delayed = in[i];
        REQUIRE(fabsf(victim[i]) <= 2 * fabsf(in[i])); /* dry and wet at once, at worst */
        REQUIRE(fabsf(rest[i]) <= 2 * (1 + MAX_GUESTS));
        gain = victim[i] == gain * in[i] ? gain : NAN;
    }
    check_echo(&rig->ports[OUT_ECHO]->midi, &rig->ports[IN_MIDI]->midi);
    REQUIRE(rig->ports[OUT_GARBLE]->midi.last_frame < frames);
    POKE(victim_gain, gain);
    COUNT(audio_cycles);
}

static void call_clients(Rig *rig, uint32_t frames)
{
    FakeTransport *transport = &fake_transport;
    if (roll(&dice, 50) == 0)
        transport->state = roll(&dice, 2) ? JackTransportRolling : JackTransportStopped;
    const bool relocated = roll(&dice, 200) == 0;
    in_cycle = true;
    rig->runner_client.process(frames, rig->runner_client.argument);
    rig->master_client.process(frames, rig->master_client.argument);
    rig->hub_client.process(frames, rig->hub_client.argument);
    if (relocated)
        transport->position.frame = roll_bits(&dice);
    else if (transport->state == JackTransportRolling)
        transport->position.frame += frames;
    rig->hub_client.timebase(transport->state, frames, &transport->position, relocated, rig->hub_client.argument);
    in_cycle = false;
    transport->frame_time += frames;
}

static void *run_cycles(void *argument)
{
    Rig *rig = argument;
    while (!PEEK(stopping)) {
        const uint32_t frames = any_period();
        play(rig, frames);
        call_clients(rig, frames);
        listen_to(rig, frames);
        for (uint32_t i = 0; i < frames; i++)
            REQUIRE(fabsf(rig->ports[OUT_MASTER]->samples[i]) <= fabsf(rig->ports[IN_AUDIO]->samples[i]) * 1.001F);
        usleep(20);
    }
    return NULL;
}

void audio_start(Rig *rig, Dice seeded)
{
    dice = seeded;
    REQUIRE(pthread_create(&thread, NULL, run_cycles, rig) == 0);
}

void audio_stop(void)
{
    POKE(stopping, true);
    pthread_join(thread, NULL);
}

void audio_render(Rig *rig, Plan *plan, int cycles)
{
    Guard *guard = ph_offline_begin(rig->kernel);
    REQUIRE(guard);
    for (int i = 0; i < cycles; i++) {
        const uint32_t frames = any_period();
        play(rig, frames);
        in_cycle = true;
        ph_offline_run(plan, rig->crew, guard, frames, true, frames_played, 2.0 * frames_played / SAMPLE_RATE);
        in_cycle = false;
        listen_to(rig, frames);
    }
    ph_free(guard);
}
