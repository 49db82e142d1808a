#include "pipeline_fuzzer.h"

#include <math.h>
#include <stdlib.h>

#include "cycle_mark.h"
#include "driver/offline.h"
#include "plan/tap.h"
#include "plan/thread_pool.h"
#include "test_node.h"

enum { NODES = 4, FRAMES = 16, CYCLES = 4000, CYCLES_PER_LAG = 800, MAX_CODE = 256 };

/* The plan's objects. Ring N is the input of node N, and the last one feeds the outlet. */
enum {
    AUDIO_RINGS = NODES,
    MIDI_RINGS = AUDIO_RINGS + NODES + 1,
    INPUT = MIDI_RINGS + NODES + 1,
    MIDI_INPUT,
    NO_MIDI,
    OUTPUT,
    MIDI_OUTPUT,
    AUDIO_TAP,
    MIDI_TAP,
    SELECTED,
    OBJECTS = SELECTED + 4 * (NODES + 1),
};

enum { AUDIO_STRIDE = FRAMES * sizeof(float), MIDI_STRIDE = sizeof(MidiBuffer) };

typedef struct {
    Kernel *kernel;
    Pipeline *pipeline;
    TestNode nodes[NODES];
    void *objects[OBJECTS];
    int32_t code[MAX_CODE];
    int32_t length;
    uint32_t events_heard;
} Chain;

#define EMIT(chain, ...) emit(chain, (const int32_t[]){__VA_ARGS__}, sizeof((const int32_t[]){__VA_ARGS__}))

static void emit(Chain *chain, const int32_t *words, size_t bytes)
{
    REQUIRE(chain->length * sizeof *words + bytes <= sizeof chain->code);
    memcpy(chain->code + chain->length, words, bytes);
    chain->length += (int32_t)(bytes / sizeof *words);
}

static void select_rings(Chain *chain, int32_t operand, int32_t ring)
{
    EMIT(chain, OP_SELECT, operand, AUDIO_RINGS + ring, AUDIO_STRIDE);
    EMIT(chain, OP_SELECT, operand + 1, MIDI_RINGS + ring, MIDI_STRIDE);
}

/* Makes a plan with one task per node, in random stages up to `latest`. */
static Plan *plan_with_random_cuts(Chain *chain, Random *rng, int32_t latest, int32_t lag)
{
    enum { RUN_WORDS = 22 };
    Task tasks[NODES] = {0};
    chain->length = 0;
    select_rings(chain, SELECTED, 0);
    EMIT(chain, OP_MIX, SELECTED, 1, INPUT, OP_MERGE, SELECTED + 1, MIDI_INPUT, NO_MIDI, OP_END);
    int32_t stage = 0;
    for (int32_t i = 0; i < NODES; i++) {
        stage += (int32_t)random_below(rng, latest - stage + 1);
        const bool waits = i > 0 && tasks[i - 1].stage == stage;
        if (waits)
            tasks[i - 1].successor_count = 1;
        EMIT(chain, i + 1);
        tasks[i] = (Task){chain->length, stage, waits, chain->length - 1, 0};
        const int32_t operands = SELECTED + 4 * (i + 1);
        EMIT(chain, OP_IF_DUE, i, RUN_WORDS);
        select_rings(chain, operands, i);
        select_rings(chain, operands + 2, i + 1);
        EMIT(chain, OP_RUN, i, operands, operands + 1, operands + 2, operands + 3, OP_END);
    }
    const int32_t epilogue = chain->length;
    EMIT(chain, OP_TAP_SIGNAL, OUTPUT, AUDIO_TAP, AUDIO_RINGS + NODES, AUDIO_STRIDE, stage, lag);
    EMIT(chain, OP_TAP_MIDI, MIDI_OUTPUT, MIDI_TAP, MIDI_RINGS + NODES, MIDI_STRIDE, stage, lag, OP_END);
    Plan *plan = ph_plan_new(chain->kernel, chain->objects, OBJECTS, NODES, chain->code, chain->length, epilogue, tasks,
                             NODES, NULL, 0);
    REQUIRE(plan);
    ph_plan_set_pipeline(plan, chain->pipeline, MAX_STAGES - 1);
    return plan;
}

static void chain_open(Chain *chain, Random *rng, int32_t lag)
{
    chain->kernel = ph_kernel_new();
    chain->pipeline = ph_pipeline_new(FRAMES);
    REQUIRE(chain->kernel && chain->pipeline);
    for (uint32_t i = 0; i < NODES; i++) {
        const NodeConfig config = {.event_mode = ECHO, .max_frames = FRAMES, .event_bytes = 4096};
        chain->nodes[i] = test_node_open(chain->kernel, i, config, rng);
        test_node_set(&chain->nodes[i], PORT_GAIN, 1);
        chain->objects[i] = chain->nodes[i].node;
    }
    for (int i = AUDIO_RINGS; i < AUDIO_TAP; i++) {
        const bool audio = i < MIDI_RINGS || i == INPUT || i == OUTPUT;
        chain->objects[i] = resident_alloc((size_t)(audio ? AUDIO_STRIDE : MIDI_STRIDE) * (i < INPUT ? MAX_STAGES : 1));
        REQUIRE(chain->objects[i]);
    }
    chain->objects[AUDIO_TAP] = ph_tap_new(FRAMES, lag);
    chain->objects[MIDI_TAP] = ph_tap_new(FRAMES, lag);
    REQUIRE(chain->objects[AUDIO_TAP] && chain->objects[MIDI_TAP]);
}

static void chain_close(Chain *chain)
{
    for (int i = AUDIO_RINGS; i < SELECTED; i++)
        ph_free(chain->objects[i]);
    for (int i = 0; i < NODES; i++)
        test_node_close(&chain->nodes[i]);
    ph_free(chain->pipeline);
    ph_kernel_free(chain->kernel);
}

static float input_at(int32_t frame)
{
    return frame < 0 ? 0 : sinf((float)frame / 50);
}

/* Gives the cycle its audio, an event that carries its number, and gains at both ends whose product is 1. */
static void fill_inputs(Chain *chain, Random *rng, int32_t cycle)
{
    for (int32_t i = 0; i < FRAMES; i++)
        ((float *)chain->objects[INPUT])[i] = input_at(cycle * FRAMES + i);
    midi_clear(chain->objects[MIDI_INPUT]);
    midi_append(chain->objects[MIDI_INPUT], 3, (const uint8_t[]){MIDI_CONTROL, 7, cycle % 128}, 3);
    const float gain = (float)(1U << random_below(rng, 3));
    test_node_set(&chain->nodes[0], PORT_GAIN, gain);
    test_node_set(&chain->nodes[NODES - 1], PORT_GAIN, 1 / gain);
}

/* Checks that no event is lost or doubled, and that the audio is exact at rest and has no step while it glides. */
static void check_outputs(Chain *chain, int32_t cycle, int32_t lag, bool at_rest)
{
    const float *out = chain->objects[OUTPUT];
    for (int32_t i = 0; i < FRAMES; i++)
        REQUIRE(at_rest ? out[i] == input_at((cycle - lag) * FRAMES + i)
                        : i == 0 || fabsf(out[i] - out[i - 1]) < 0.021F);
    const MidiEvent *event;
    for (uint32_t at = 0; (event = midi_at(chain->objects[MIDI_OUTPUT], at)); at += midi_span(event))
        REQUIRE(event->bytes[2] == chain->events_heard++ % 128);
}

void pipeline_fuzz(Random *rng)
{
    static const int32_t LAGS[CYCLES / CYCLES_PER_LAG] = {5, MAX_STAGES - 1, 4, 1, 0};
    static Chain chain;
    chain_open(&chain, rng, LAGS[0]);
    ThreadPool *pool = ph_thread_pool_new(chain.kernel, 2, 0);
    Guard *guard = ph_offline_begin(chain.kernel);
    REQUIRE(pool && guard);
    ph_thread_pool_set_active(pool, true);
    for (int32_t cycle = 0; cycle < CYCLES; cycle++) {
        const int32_t lag = LAGS[cycle / CYCLES_PER_LAG];
        const int32_t reached = ph_tap_shortest_lag(chain.objects[AUDIO_TAP]);
        const bool at_rest = reached == lag && ph_tap_longest_lag(chain.objects[AUDIO_TAP]) == lag;
        REQUIRE(at_rest || cycle % CYCLES_PER_LAG < CYCLES_PER_LAG - 1);
        Plan *plan = plan_with_random_cuts(&chain, rng, reached < lag ? reached : lag, lag);
        fill_inputs(&chain, rng, cycle);
        in_cycle = true;
        ph_offline_run(plan, pool, guard, FRAMES, true, (int64_t)cycle * FRAMES, 0);
        in_cycle = false;
        check_outputs(&chain, cycle, lag, at_rest);
        ph_free(plan);
    }
    REQUIRE(chain.events_heard == CYCLES);
    ph_thread_pool_free(pool);
    ph_free(guard);
    chain_close(&chain);
}
