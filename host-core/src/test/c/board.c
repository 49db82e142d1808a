#include "board.h"

#include <stdlib.h>

enum { MAX_CODE = 256, MAX_TASKS = 16, NO_TASK = -1 };

/* Tasks in their order. Each guest has one more after these, and the one that mixes the rest comes last. */
enum { TASK_LEFT_TWIN, TASK_RIGHT_TWIN, TASK_TWIN_SUM, TASK_VICTIM, TASK_GARBLERS, FIRST_GUEST_TASK };

typedef struct {
    Board *board;
    void *objects[MAX_OBJECTS];
    int32_t code[MAX_CODE];
    Task tasks[MAX_TASKS];
    int32_t object_count, code_length, task_count;
    int32_t ports[RIG_PORTS]; /* the buffer of each */
    Binding bindings[RIG_PORTS];
    int32_t binding_count;
} Program;

#define EMIT(program, ...) emit(program, (const int32_t[]){__VA_ARGS__}, sizeof((const int32_t[]){__VA_ARGS__}))

static void emit(Program *program, const int32_t *words, size_t bytes)
{
    REQUIRE(program->code_length * sizeof *words + bytes <= sizeof program->code);
    memcpy(program->code + program->code_length, words, bytes);
    program->code_length += (int32_t)(bytes / sizeof *words);
}

static int32_t object(Program *program, void *address)
{
    REQUIRE(program->object_count < MAX_OBJECTS);
    program->objects[program->object_count] = address;
    return program->object_count++;
}

static int32_t owned(Program *program, void *memory)
{
    REQUIRE(memory);
    program->board->owned[program->board->owned_count++] = memory;
    return object(program, memory);
}

static int32_t audio_buffer(Program *program)
{
    return owned(program, resident_alloc(MAX_PERIOD * sizeof(float)));
}

static int32_t midi_buffer(Program *program)
{
    return owned(program, resident_alloc(sizeof(MidiBuffer)));
}

static void bind_port(Program *program, const Rig *rig, int port, StreamKind kind)
{
    const int32_t buffer = kind == MIDI_IN || kind == MIDI_OUT ? midi_buffer(program) : object(program, NULL);
    program->ports[port] = buffer;
    program->bindings[program->binding_count++] = (Binding){kind, buffer, object(program, rig->ports[port]), 0};
}

/* Ends the code before it. The list of successors goes between the two, where it is never run. */
static void begin_task(Program *program, int32_t successor, int32_t other_successor)
{
    EMIT(program, OP_END, successor, other_successor);
    Task *task = &program->tasks[program->task_count++];
    task->code = program->code_length;
    task->successors = program->code_length - 2;
    task->successor_count = (successor != NO_TASK) + (other_successor != NO_TASK);
    for (int32_t i = 0; i < task->successor_count; i++)
        program->tasks[program->code[task->successors + i]].predecessors++;
}

static void emit_twins(Program *program, const Rig *rig)
{
    const int32_t *ports = program->ports;
    const int32_t left = audio_buffer(program);
    const int32_t right = audio_buffer(program);
    const int32_t between = midi_buffer(program);
    const int32_t line = object(program, rig->twin_delay);
    begin_task(program, TASK_RIGHT_TWIN, TASK_GARBLERS);
    EMIT(program, OP_RUN, LEFT_TWIN, ports[IN_AUDIO], ports[IN_MIDI], left, between);
    begin_task(program, TASK_TWIN_SUM, NO_TASK);
    EMIT(program, OP_RUN, RIGHT_TWIN, ports[IN_AUDIO], between, right, ports[OUT_ECHO]);
    begin_task(program, NO_TASK, NO_TASK);
    EMIT(program, OP_MIX, left, 2, left, right);
    EMIT(program, OP_DELAY, ports[OUT_TWINS], left, line, TWIN_DELAY);
}

/* Each of these two returns the buffer of its audio. */
static int32_t emit_garblers(Program *program)
{
    const int32_t *ports = program->ports;
    const int32_t audio[] = {audio_buffer(program), audio_buffer(program)};
    const int32_t midi[] = {midi_buffer(program), midi_buffer(program)};
    EMIT(program, OP_RUN, ATOM_GARBLER, ports[IN_AUDIO], ports[IN_MIDI], audio[0], midi[0]);
    EMIT(program, OP_RUN, OLD_GARBLER, audio[0], midi[0], audio[1], midi[1]);
    EMIT(program, OP_MERGE, ports[OUT_GARBLE], midi[0], midi[1]);
    return audio[1];
}

static int32_t emit_guest(Program *program, int32_t node, Dice *dice)
{
    const int32_t modulator = owned(program, ph_modulator_new(PORT_GAIN, -0.5F, 0.5F, 0, 1, (int)roll(dice, 3)));
    const int32_t audio = audio_buffer(program);
    const int32_t midi = midi_buffer(program);
    EMIT(program, OP_MODULATE, node, modulator, program->ports[IN_AUDIO]);
    EMIT(program, OP_RUN, node, program->ports[IN_AUDIO], program->ports[IN_MIDI], audio, midi);
    return audio;
}

static void emit_all(Program *program, const Rig *rig, Dice *dice)
{
    const int32_t *ports = program->ports;
    const int32_t guests = (int32_t)program->board->guest_count;
    const int32_t last_task = FIRST_GUEST_TASK + guests;
    const int32_t fader = object(program, rig->fader);
    const int32_t changing_delay = object(program, rig->changing_delay);
    const int32_t victim_midi = midi_buffer(program);
    const int32_t sum = audio_buffer(program);
    const int32_t delayed = audio_buffer(program);
    const int32_t open = (int32_t)roll(dice, 2);
    const int32_t delay = (int32_t)roll(dice, MAX_DELAY + 1);
    int32_t sources[1 + MAX_GUESTS];

    EMIT(program, OP_AIM, fader, open, OP_MIX, sum, 0);
    emit_twins(program, rig);
    begin_task(program, NO_TASK, NO_TASK);
    EMIT(program, OP_RUN, VICTIM, ports[IN_AUDIO], ports[IN_MIDI], ports[OUT_VICTIM], victim_midi);
    begin_task(program, last_task, NO_TASK);
    sources[0] = emit_garblers(program);
    for (int32_t i = 0; i < guests; i++) {
        begin_task(program, last_task, NO_TASK);
        sources[1 + i] = emit_guest(program, RESIDENTS + i, dice);
    }
    begin_task(program, NO_TASK, NO_TASK);
    EMIT(program, OP_MIX, sum, 1 + guests);
    emit(program, sources, (1 + guests) * sizeof *sources);
    EMIT(program, OP_DELAY, delayed, sum, changing_delay, delay, OP_END);
    EMIT(program, OP_FADE, ports[OUT_REST], delayed, fader, OP_END);
}

static Make any_make(Dice *dice)
{
    Make make;
    make.manner = roll(dice, MANNERS);
    make.max_frames = 16U << roll(dice, 6);
    make.event_bytes = make.manner == ECHO ? 4096 : 16 + roll(dice, 600);
    make.fixed_frames = roll(dice, 4) == 0;
    make.works_in_step = roll(dice, 2);
    return make;
}

Board *board_open(Rig *rig, Dice *dice)
{
    enum { EPILOGUE_WORDS = 5 };
    Board *board = calloc(1, sizeof *board);
    REQUIRE(board);
    Program program = {.board = board};
    for (int i = 0; i < RESIDENTS; i++)
        object(&program, rig->residents[i].node);
    board->guest_count = roll(dice, MAX_GUESTS + 1);
    for (uint32_t i = 0; i < board->guest_count; i++) {
        board->guests[i] = pedal_open(rig->kernel, RESIDENTS + i, any_make(dice), dice);
        object(&program, board->guests[i].node);
    }
    const int32_t node_count = program.object_count;
    for (int port = OUT_TWINS; port <= OUT_GARBLE; port++)
        bind_port(&program, rig, port, port < OUT_ECHO ? AUDIO_OUT : MIDI_OUT);
    bind_port(&program, rig, IN_AUDIO, AUDIO_IN);
    bind_port(&program, rig, IN_MIDI, MIDI_IN);
    emit_all(&program, rig, dice);
    board->plan = ph_plan_new(rig->kernel, program.objects, program.object_count, node_count, program.code,
                              program.code_length, program.code_length - EPILOGUE_WORDS, program.tasks,
                              program.task_count, program.bindings, program.binding_count);
    REQUIRE(board->plan);
    return board;
}

void board_close(Board *board)
{
    ph_free(board->plan);
    for (uint32_t i = 0; i < board->guest_count; i++)
        pedal_close(&board->guests[i]);
    for (uint32_t i = 0; i < board->owned_count; i++)
        ph_free(board->owned[i]);
    free(board);
}
