#include "board.h"

#include <stdlib.h>

enum { MAX_CODE = 256, MAX_TASKS = 16, NO_TASK = -1 };

/* The tasks, in order. One task per transient node follows them, and the task that mixes the remaining outputs comes
 * last. */
enum { TASK_LEFT, TASK_RIGHT, TASK_PAIR_SUM, TASK_FAULTY, TASK_FUZZERS, FIRST_TRANSIENT_TASK };

typedef struct {
    Board *board;
    void *objects[MAX_OBJECTS];
    int32_t code[MAX_CODE];
    Task tasks[MAX_TASKS];
    int32_t object_count, code_length, task_count;
    int32_t ports[RIG_PORTS]; /* Holds the index of each port's buffer. */
    Binding bindings[RIG_PORTS];
    int32_t binding_count;
} PlanBuilder;

#define EMIT(builder, ...) emit(builder, (const int32_t[]){__VA_ARGS__}, sizeof((const int32_t[]){__VA_ARGS__}))

static void emit(PlanBuilder *builder, const int32_t *words, size_t bytes)
{
    REQUIRE(builder->code_length * sizeof *words + bytes <= sizeof builder->code);
    memcpy(builder->code + builder->code_length, words, bytes);
    builder->code_length += (int32_t)(bytes / sizeof *words);
}

static int32_t object(PlanBuilder *builder, void *address)
{
    REQUIRE(builder->object_count < MAX_OBJECTS);
    builder->objects[builder->object_count] = address;
    return builder->object_count++;
}

static int32_t owned(PlanBuilder *builder, void *memory)
{
    REQUIRE(memory);
    builder->board->owned[builder->board->owned_count++] = memory;
    return object(builder, memory);
}

static int32_t audio_buffer(PlanBuilder *builder)
{
    return owned(builder, resident_alloc(MAX_PERIOD * sizeof(float)));
}

static int32_t midi_buffer(PlanBuilder *builder)
{
    return owned(builder, resident_alloc(sizeof(MidiBuffer)));
}

static void bind_port(PlanBuilder *builder, const Rig *rig, int port, StreamKind kind)
{
    const int32_t buffer = kind == MIDI_IN || kind == MIDI_OUT ? midi_buffer(builder) : object(builder, NULL);
    const int32_t notes = kind == MIDI_IN    ? object(builder, rig->midi_input)
                          : kind == MIDI_OUT ? owned(builder, ph_held_notes_new())
                                             : -1;
    builder->ports[port] = buffer;
    builder->bindings[builder->binding_count++] =
        (Binding){kind, buffer, object(builder, rig->ports[port]), 0, notes, 0};
}

/* Ends the previous code and begins a task. The list of successors is stored between the two, where it is never
 * executed. */
static void begin_task(PlanBuilder *builder, int32_t successor, int32_t other_successor)
{
    EMIT(builder, OP_END, successor, other_successor);
    Task *task = &builder->tasks[builder->task_count++];
    task->code = builder->code_length;
    task->successors = builder->code_length - 2;
    task->successor_count = (successor != NO_TASK) + (other_successor != NO_TASK);
    for (int32_t i = 0; i < task->successor_count; i++)
        builder->tasks[builder->code[task->successors + i]].predecessors++;
}

static void emit_pair(PlanBuilder *builder, const Rig *rig)
{
    const int32_t *ports = builder->ports;
    const int32_t left = audio_buffer(builder);
    const int32_t right = audio_buffer(builder);
    const int32_t between = midi_buffer(builder);
    const int32_t line = object(builder, rig->pair_delay);
    begin_task(builder, TASK_RIGHT, TASK_FUZZERS);
    EMIT(builder, OP_RUN, LEFT_NODE, ports[IN_AUDIO], ports[IN_MIDI], left, between);
    begin_task(builder, TASK_PAIR_SUM, NO_TASK);
    EMIT(builder, OP_RUN, RIGHT_NODE, ports[IN_AUDIO], between, right, ports[OUT_ECHO]);
    begin_task(builder, NO_TASK, NO_TASK);
    EMIT(builder, OP_MIX, left, 2, left, right);
    EMIT(builder, OP_DELAY, ports[OUT_PAIR], left, line, PAIR_DELAY);
}

/* Emits the two fuzzers. Like emit_transient_node, it returns the index of the audio output buffer. */
static int32_t emit_fuzzers(PlanBuilder *builder)
{
    const int32_t *ports = builder->ports;
    const int32_t audio[] = {audio_buffer(builder), audio_buffer(builder)};
    const int32_t midi[] = {midi_buffer(builder), midi_buffer(builder)};
    EMIT(builder, OP_RUN, ATOM_FUZZER, ports[IN_AUDIO], ports[IN_MIDI], audio[0], midi[0]);
    EMIT(builder, OP_RUN, OLD_EVENT_FUZZER, audio[0], midi[0], audio[1], midi[1]);
    const int32_t held = owned(builder, ph_held_notes_new());
    EMIT(builder, OP_TRACK_NOTES, midi[0], held, OP_RELEASE_NOTES, midi[0], held);
    EMIT(builder, OP_MERGE, ports[OUT_FUZZED], midi[0], midi[1]);
    return audio[1];
}

static int32_t emit_transient_node(PlanBuilder *builder, int32_t node, Random *rng)
{
    const int32_t modulator = owned(builder, ph_modulator_new(PORT_GAIN, -0.5F, 0.5F, 0, 1, (int)random_below(rng, 3)));
    const int32_t audio = audio_buffer(builder);
    const int32_t midi = midi_buffer(builder);
    EMIT(builder, OP_MODULATE, node, modulator, builder->ports[IN_AUDIO]);
    EMIT(builder, OP_RUN, node, builder->ports[IN_AUDIO], builder->ports[IN_MIDI], audio, midi);
    return audio;
}

static void emit_all(PlanBuilder *builder, const Rig *rig, Random *rng)
{
    const int32_t *ports = builder->ports;
    const int32_t transient_nodes = (int32_t)builder->board->transient_count;
    const int32_t last_task = FIRST_TRANSIENT_TASK + transient_nodes;
    const int32_t fader = object(builder, rig->fader);
    const int32_t changing_delay = object(builder, rig->changing_delay);
    const int32_t faulty_midi = midi_buffer(builder);
    const int32_t sum = audio_buffer(builder);
    const int32_t delayed = audio_buffer(builder);
    const int32_t open = (int32_t)random_below(rng, 2);
    const int32_t delay = (int32_t)random_below(rng, MAX_DELAY + 1);
    int32_t sources[1 + MAX_TRANSIENT_NODES];

    EMIT(builder, OP_SET_FADER, fader, open, OP_MIX, sum, 0);
    emit_pair(builder, rig);
    begin_task(builder, NO_TASK, NO_TASK);
    EMIT(builder, OP_RUN, FAULTY_NODE, ports[IN_AUDIO], ports[IN_MIDI], ports[OUT_FAULTY], faulty_midi);
    begin_task(builder, last_task, NO_TASK);
    sources[0] = emit_fuzzers(builder);
    for (int32_t i = 0; i < transient_nodes; i++) {
        begin_task(builder, last_task, NO_TASK);
        sources[1 + i] = emit_transient_node(builder, FIXED_NODES + i, rng);
    }
    begin_task(builder, NO_TASK, NO_TASK);
    EMIT(builder, OP_MIX, sum, 1 + transient_nodes);
    emit(builder, sources, (1 + transient_nodes) * sizeof *sources);
    EMIT(builder, OP_DELAY, delayed, sum, changing_delay, delay, OP_END);
    EMIT(builder, OP_FADE, ports[OUT_REST], delayed, fader, OP_END);
}

static NodeConfig any_config(Random *rng)
{
    NodeConfig config;
    config.event_mode = random_below(rng, EVENT_MODES);
    config.max_frames = 16U << random_below(rng, 6);
    config.event_bytes = config.event_mode == ECHO ? 4096 : 16 + random_below(rng, 600);
    config.fixed_frames = random_below(rng, 4) == 0;
    config.synchronous_worker = random_below(rng, 2);
    return config;
}

Board *board_open(Rig *rig, Random *rng)
{
    enum { EPILOGUE_WORDS = 5 };
    Board *board = calloc(1, sizeof *board);
    REQUIRE(board);
    PlanBuilder builder = {.board = board};
    for (int i = 0; i < FIXED_NODES; i++)
        object(&builder, rig->fixed_nodes[i].node);
    board->transient_count = random_below(rng, MAX_TRANSIENT_NODES + 1);
    for (uint32_t i = 0; i < board->transient_count; i++) {
        board->transient_nodes[i] = test_node_open(rig->kernel, FIXED_NODES + i, any_config(rng), rng);
        object(&builder, board->transient_nodes[i].node);
    }
    const int32_t node_count = builder.object_count;
    for (int port = OUT_PAIR; port <= OUT_FUZZED; port++)
        bind_port(&builder, rig, port, port < OUT_ECHO ? AUDIO_OUT : MIDI_OUT);
    bind_port(&builder, rig, IN_AUDIO, AUDIO_IN);
    bind_port(&builder, rig, IN_MIDI, MIDI_IN);
    emit_all(&builder, rig, rng);
    board->plan = ph_plan_new(rig->kernel, builder.objects, builder.object_count, node_count, builder.code,
                              builder.code_length, builder.code_length - EPILOGUE_WORDS, builder.tasks,
                              builder.task_count, builder.bindings, builder.binding_count);
    REQUIRE(board->plan);
    return board;
}

void board_close(Board *board)
{
    ph_free(board->plan);
    for (uint32_t i = 0; i < board->transient_count; i++)
        test_node_close(&board->transient_nodes[i]);
    for (uint32_t i = 0; i < board->owned_count; i++)
        ph_free(board->owned[i]);
    free(board);
}
