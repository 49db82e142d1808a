#include "proxy_fuzzer.h"

#include <math.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "isolation/proxy.h"

enum { ROUNDS = 2000, FRAMES = 2, PORTS = 2, STREAMS = 4, EVENT_WORDS = 64 };

static uint32_t any_word(Random *rng)
{
    const uint32_t extremes[] = {random_bits(rng), UINT32_MAX - random_below(rng, 16),
                                 MIDI_BUFFER_BYTES - 16 + random_below(rng, 32)};
    return random_below(rng, 4) ? random_below(rng, 4) : extremes[random_below(rng, 3)];
}

static void answer_with_nonsense(Exchange *exchange, MidiBuffer *midi, Random *rng)
{
    for (int port = 0; port < PORTS; port++)
        exchange->values[port] = random_below(rng, 2) ? NAN : (float)random_bits(rng);
    midi->used = random_below(rng, 2) ? any_word(rng) : EVENT_WORDS * sizeof(uint32_t);
    midi->last_frame = any_word(rng);
    for (size_t i = 0; i < EVENT_WORDS; i++)
        memcpy(midi->events + i * sizeof(uint32_t), &(uint32_t){any_word(rng)}, sizeof(uint32_t));
    exchange->frames = random_bits(rng);
    exchange->turns[LANE_REAL_TIME] = random_bits(rng) & FUTEX_TID_MASK;
}

/* Each answer comes after its block's deadline, so the host takes it with the next block, and no second thread is
 * needed. */
void proxy_fuzz(Random *rng)
{
    static MidiBuffer midi_in, midi_out;
    float in[FRAMES] = {1, 2};
    float out[FRAMES];
    void *shared[STREAMS] = {0};
    Kernel *kernel = ph_kernel_new();
    NodeMemory *memory = calloc(1, sizeof(NodeMemory) + (PORTS + EXTRA_SLOTS) * sizeof(Slot));
    REQUIRE(kernel && memory);
    Node *node =
        ph_node_new(kernel, 1, memory, (const uint8_t[]){ROLE_INPUT, ROLE_OUTPUT}, PORTS,
                    (const uint32_t[STREAM_KINDS]){[AUDIO_IN] = 1, [MIDI_IN] = 1, [AUDIO_OUT] = 1, [MIDI_OUT] = 1},
                    (const int32_t[]){0}, SAMPLE_RATE, false);
    Proxy *proxy = node ? ph_proxy_new(node, FRAMES) : NULL;
    REQUIRE(proxy && ftruncate(ph_proxy_file(proxy), 0) != 0);
    const size_t size = exchange_lay_out(node, FRAMES, NULL, NULL);
    Exchange *exchange = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, ph_proxy_file(proxy), 0);
    REQUIRE(exchange != MAP_FAILED);
    exchange_lay_out(node, FRAMES, exchange, shared);
    REQUIRE(shared[STREAMS - 1]);

    unsigned events = 0;
    for (int round = 0; round < ROUNDS; round++) {
        midi_clear(&midi_out);
        ((Processor *)proxy)
            ->run((Processor *)proxy, &(Block){(void *[]){in, &midi_in, out, &midi_out}, 0, FRAMES, NULL, 1});
        REQUIRE(out[0] == in[0] && out[1] == in[1] && isfinite(node->controls.live[0]));
        const MidiEvent *event;
        for (uint32_t at = 0; (event = midi_at(&midi_out, at)); at += midi_span(event), events++)
            REQUIRE(event->frame < FRAMES && at + midi_span(event) <= midi_out.used);
        answer_with_nonsense(exchange, shared[STREAMS - 1], rng);
    }
    REQUIRE(events > 0 && memory->bad_events > 0 && !node->fault);

    munmap(exchange, size);
    ph_proxy_free(proxy);
    ph_node_free(node);
    free(memory);
    ph_kernel_free(kernel);
}
