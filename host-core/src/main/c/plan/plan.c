#include "plan/plan.h"

#include <stdlib.h>

#include "plan/delay_line.h"
#include "plan/fader.h"
#include "plan/tap.h"
#include "plan/thread_pool.h"

static const int32_t *mix(void *const *objects, const int32_t *operands, uint32_t frames)
{
    float *out = objects[operands[0]];
    const int32_t count = operands[1];
    const int32_t *sources = operands + 2;
    if (count == 0)
        dsp_clear(out, frames);
    else if (out != objects[sources[0]])
        dsp_copy(out, objects[sources[0]], frames);
    for (int32_t i = 1; i < count; i++)
        dsp_add(out, objects[sources[i]], frames);
    return sources + count;
}

static const int32_t *run(void *const *objects, const int32_t *operands, uint32_t frames, const Position *position)
{
    Node *node = objects[*operands++];
    const uint32_t streams = node->first[STREAM_KINDS];
    for (uint32_t i = 0; i < streams; i++)
        node->buffers[i] = objects[operands[i]];
    node_run(node, frames, position);
    return operands + streams;
}

/* Fills a buffer with the release of what is held. That leaves nothing held, so later cycles get an empty buffer. */
static void release_notes(MidiBuffer *into, HeldNotes *held)
{
    midi_clear(into);
    held_notes_release(held, ALL_CHANNELS, into);
    held_notes_track_all(held, into);
}

static TapSource tap_source(const Plan *plan, const int32_t *operands)
{
    return (TapSource){plan->pipeline, plan->objects[operands[0]], (uint32_t)operands[1], (uint32_t)operands[2],
                       (uint32_t)operands[3]};
}

void plan_execute(const Plan *plan, int32_t start, uint32_t age, uint32_t frames, const Position *position)
{
    void **objects = plan->objects;
    if (plan->pipeline)
        position = pipeline_position(plan->pipeline, age);
    for (const int32_t *code = plan->code + start;;) {
        switch ((Op)*code++) {
        case OP_END:
            return;
        case OP_RUN:
            code = run(objects, code, frames, position);
            break;
        case OP_MIX:
            code = mix(objects, code, frames);
            break;
        case OP_MERGE:
            midi_merge(objects[code[0]], objects[code[1]], objects[code[2]]);
            code += 3;
            break;
        case OP_DELAY:
            delay_line_run(objects[code[2]], objects[code[0]], objects[code[1]], (uint32_t)code[3], frames);
            code += 4;
            break;
        case OP_SET_FADER:
            fader_set_target(objects[code[0]], code[1] != 0, frames, plan->oldest);
            code += 2;
            break;
        case OP_FADE:
            fader_run(objects[code[2]], objects[code[0]], objects[code[1]], frames, age);
            code += 3;
            break;
        case OP_TRACK_NOTES:
            held_notes_track_all(objects[code[1]], objects[code[0]]);
            code += 2;
            break;
        case OP_RELEASE_NOTES:
            release_notes(objects[code[0]], objects[code[1]]);
            code += 2;
            break;
        case OP_MODULATE:
            node_modulate(objects[code[0]], objects[code[1]], *(const float *)objects[code[2]]);
            code += 3;
            break;
        case OP_IF_DUE:
            code += 2 + (node_is_due(objects[code[0]], age) ? 0 : code[1]);
            break;
        case OP_SELECT:
            objects[code[0]] = pipeline_buffer(plan->pipeline, objects[code[1]], (uint32_t)code[2], age);
            code += 3;
            break;
        case OP_TAP_SIGNAL: {
            const TapSource source = tap_source(plan, code + 2);
            age = tap_read_signal(objects[code[1]], objects[code[0]], &source);
            code += 6;
            break;
        }
        case OP_TAP_MIDI: {
            const TapSource source = tap_source(plan, code + 2);
            tap_read_midi(objects[code[1]], objects[code[0]], &source);
            code += 6;
            break;
        }
        }
    }
}

bool plan_takes(const Plan *plan, uint32_t frames)
{
    return plan->pipeline ? frames == plan->pipeline->frames : frames > 0 && frames <= MAX_PERIOD;
}

bool plan_wants_position(const Plan *plan)
{
    if (plan->pipeline)
        return true; /* A node may come to want it for a block that is already on its way. */
    for (int32_t i = 0; i < plan->node_count; i++)
        if (atomic_load_explicit(&((Node *)plan->objects[i])->wants_position, memory_order_relaxed))
            return true;
    return false;
}

/* Enters all nodes and applies their new control values. If a batch is being written meanwhile, no node applies them
 * until the next cycle. */
static void enter_nodes(const Plan *plan)
{
    const uint32_t batch = atomic_load(&plan->kernel->batch);
    const uint32_t midi_batch = atomic_load(&plan->kernel->midi_batch);
    for (int32_t i = 0; i < plan->node_count; i++)
        node_enter(plan->objects[i], plan->oldest);
    if (batch % 2 == 1 || atomic_load(&plan->kernel->batch) != batch)
        return;
    if (midi_batch % 2 == 1 || atomic_load(&plan->kernel->midi_batch) != midi_batch)
        return;
    for (int32_t i = 0; i < plan->node_count; i++)
        node_commit(plan->objects[i]);
}

/* Lets each node that has moved to an earlier stage run the blocks that it would otherwise miss. A node that has moved
 * to a later one is simply not due for a while. Either way it sees each block once, so a cut moves unheard. */
static void catch_up(const Plan *plan, uint32_t frames, const Position *position)
{
    for (uint32_t age = plan->oldest; age > 0; age--)
        for (const Task *task = plan->tasks; task < plan->tasks + plan->task_count; task++)
            if ((uint32_t)task->stage < age)
                plan_execute(plan, task->code, age, frames, position);
}

void plan_run(Plan *plan, ThreadPool *pool, uint32_t frames, const Position *position)
{
    if (plan->pipeline)
        pipeline_advance(plan->pipeline, position);
    enter_nodes(plan);
    plan_execute(plan, 0, 0, frames, position);
    catch_up(plan, frames, position);
    if (!pool || !thread_pool_run(pool, plan, frames, position))
        for (const Task *task = plan->tasks; task < plan->tasks + plan->task_count; task++)
            plan_execute(plan, task->code, (uint32_t)task->stage, frames, position);
    plan_execute(plan, plan->epilogue, 0, frames, position);
    for (int32_t i = 0; i < plan->node_count; i++)
        node_leave(plan->objects[i]);
}

static void *copy_into(uint8_t **cursor, const void *source, size_t size)
{
    void *copy = *cursor;
    if (size > 0)
        memcpy(copy, source, size);
    *cursor += size;
    return copy;
}

/* Creates a plan from copies of the given tables. Release it with ph_free. */
PH_API Plan *ph_plan_new(Kernel *kernel, void *const *objects, int32_t object_count, int32_t node_count,
                         const int32_t *code, int32_t code_length, int32_t epilogue, const Task *tasks,
                         int32_t task_count, const Binding *bindings, int32_t binding_count)
{
    const size_t object_bytes = object_count * sizeof(void *);
    const size_t code_bytes = code_length * sizeof(int32_t);
    const size_t task_bytes = task_count * sizeof(Task);
    const size_t binding_bytes = binding_count * sizeof(Binding);
    Plan *plan = resident_alloc(sizeof(Plan) + object_bytes + code_bytes + task_bytes + binding_bytes +
                                task_count * sizeof(atomic_int));
    if (!plan)
        return NULL;
    uint8_t *cursor = (uint8_t *)(plan + 1);
    plan->kernel = kernel;
    plan->objects = copy_into(&cursor, objects, object_bytes);
    plan->code = copy_into(&cursor, code, code_bytes);
    plan->tasks = copy_into(&cursor, tasks, task_bytes);
    plan->bindings = copy_into(&cursor, bindings, binding_bytes);
    plan->waiting = (atomic_int *)(void *)cursor;
    plan->node_count = node_count;
    plan->task_count = task_count;
    plan->binding_count = binding_count;
    plan->epilogue = epilogue;
    return plan;
}

/* Makes a plan pipelined, before it is first run. `oldest` is below MAX_STAGES. */
PH_API void ph_plan_set_pipeline(Plan *plan, Pipeline *pipeline, uint32_t oldest)
{
    plan->pipeline = pipeline;
    plan->oldest = oldest;
}
