/* A plan is the list of operations for one cycle. Java compiles it from a graph, and the kernel only executes it.
 * PlanBuilder.java mirrors the opcodes and the tables. */
#pragma once

#include "node/node.h"
#include "plan/pipeline.h"

/* The opcodes, each with its operands. An operand is an index into the plan's `objects`, whose first entries are the
 * nodes, unless it is marked as a number. */
typedef enum {
    OP_END,
    OP_RUN,           /* node, one buffer per stream */
    OP_MIX,           /* destination, count (a number), sources */
    OP_MERGE,         /* MIDI destination, first source, second source */
    OP_DELAY,         /* destination, source, delay line, frames (a number) */
    OP_MODULATE,      /* node, modulator, source */
    OP_SET_FADER,     /* fader, 1 to open or 0 to close (a number) */
    OP_FADE,          /* destination, source, fader */
    OP_TRACK_NOTES,   /* MIDI source, held notes */
    OP_RELEASE_NOTES, /* MIDI destination, held notes */

    /* Only a pipelined plan has these. A ring is followed by its stride (a number). */
    OP_IF_DUE,     /* node, the number of words to skip unless this block is the node's next */
    OP_SELECT,     /* the operand that is to stand for this block's buffer, ring */
    OP_TAP_SIGNAL, /* destination, tap, ring, stage and lag (numbers); later fades go by the age that was read */
    OP_TAP_MIDI,   /* destination, tap, ring, stage and lag (numbers) */
} Op;

/* A sequence of operations that one thread runs. In the table, each task comes after the tasks that it reads
 * from. It waits only for those in its own stage. */
typedef struct {
    int32_t code;
    int32_t stage;
    int32_t predecessors;
    int32_t successors; /* The successors' task indexes start at this position in the code. */
    int32_t successor_count;
} Task;

/* Ties a buffer of the plan to a port of the driver. The kind is AUDIO_IN, MIDI_IN, AUDIO_OUT or MIDI_OUT. */
typedef struct {
    int32_t kind;
    int32_t buffer;
    int32_t port;    /* This is the index of the driver's port in `objects`. */
    int32_t latency; /* An output lags this many frames behind the inputs. */
    int32_t notes;   /* Indexes what tracks a MIDI port's notes: a MidiInput, or an output's HeldNotes. It may be -1. */
    int32_t to_card; /* If this is 1, the rig's volume applies to the output. */
} Binding;

typedef struct {
    Kernel *kernel;
    void **objects;
    int32_t *code; /* The code starts with the prologue, which runs before all tasks. */
    Task *tasks;
    Binding *bindings;
    atomic_int *waiting; /* Counts each task's unfinished predecessors in this cycle. */
    int32_t node_count, task_count, binding_count;
    int32_t epilogue;   /* The code that runs after all tasks starts at this position. */
    Pipeline *pipeline; /* This is NULL unless the plan is pipelined. */
    uint32_t oldest;    /* No stage and no tap reads a block older than this. */
} Plan;

typedef struct ThreadPool ThreadPool;

bool plan_wants_position(const Plan *plan);

/* Returns whether the plan can run a cycle of this length. */
bool plan_takes(const Plan *plan, uint32_t frames);

/* Runs one cycle. `pool` may be NULL. */
void plan_run(Plan *plan, ThreadPool *pool, uint32_t frames, const Position *position);
/* Executes the code from `start` to the next OP_END, on the block of this age. */
void plan_execute(const Plan *plan, int32_t start, uint32_t age, uint32_t frames, const Position *position);

/* Both Java and the C tests call these entry points. They are documented where they are defined. */
PH_API Plan *ph_plan_new(Kernel *kernel, void *const *objects, int32_t object_count, int32_t node_count,
                         const int32_t *code, int32_t code_length, int32_t epilogue, const Task *tasks,
                         int32_t task_count, const Binding *bindings, int32_t binding_count);
PH_API void ph_plan_set_pipeline(Plan *plan, Pipeline *pipeline, uint32_t oldest);
