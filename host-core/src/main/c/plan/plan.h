/* A plan is the program of one cycle: Java compiles it from a graph, and the kernel only follows it.
 * Its tables are mirrored by Program.java. Operands are indexes into `objects`, whose first entries are the nodes. */
#pragma once

#include "node/node.h"

typedef enum {
    OP_END,
    OP_RUN,       /* node, one buffer per stream */
    OP_MIX,       /* destination, count, sources */
    OP_MERGE,     /* MIDI destination, first source, second source */
    OP_DELAY,     /* destination, source, delay line, frames (a number) */
    OP_MODULATE,  /* node, modulator, source */
    OP_SET_FADER, /* fader, 1 to open or 0 to close (a number) */
    OP_FADE,      /* destination, source, fader */
} Op;

/* Operations that run in order on one thread. Tasks are listed so that each comes after those that it waits for. */
typedef struct {
    int32_t code;
    int32_t predecessors;
    int32_t successors; /* where in the code their indexes are */
    int32_t successor_count;
} Task;

/* A buffer that the driver fills or empties. Inputs are AUDIO_IN or MIDI_IN, outputs AUDIO_OUT or MIDI_OUT. */
typedef struct {
    int32_t kind;
    int32_t buffer;
    int32_t port;    /* the driver's own object */
    int32_t latency; /* of an output: frames since the inputs */
} Binding;

typedef struct {
    Kernel *kernel;
    void **objects;
    int32_t *code; /* starts with what comes before all tasks */
    Task *tasks;
    Binding *bindings;
    atomic_int *waiting; /* per task: predecessors yet to finish in this cycle */
    int32_t node_count, task_count, binding_count;
    int32_t epilogue; /* the code that comes after all tasks */
} Plan;

typedef struct ThreadPool ThreadPool;

bool plan_wants_position(const Plan *plan);

/* Runs one cycle. `crew` may be NULL. */
void plan_run(Plan *plan, ThreadPool *pool, uint32_t frames, const Position *position);
void plan_execute(const Plan *plan, int32_t start, uint32_t frames, const Position *position);

/* The entry points that the C tests call as well as Java. Their comments are at their definitions. */
PH_API Plan *ph_plan_new(Kernel *kernel, void *const *objects, int32_t object_count, int32_t node_count,
                         const int32_t *code, int32_t code_length, int32_t epilogue, const Task *tasks,
                         int32_t task_count, const Binding *bindings, int32_t binding_count);
