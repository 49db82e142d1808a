#include "plan/thread_pool.h"

#include <pthread.h>
#include <sched.h>
#include <stdlib.h>

#include "guard.h"

enum { MAX_TASKS = 4096, SPINS_PER_YIELD = 256, HELPER_STACK_BYTES = 8 << 20 };

typedef struct {
    ThreadPool *pool;
    pthread_t thread;
    Guard guard;
} Helper;

struct ThreadPool {
    atomic_bool active;
    atomic_bool stopping;
    atomic_int audio_thread; /* This is the id of the thread that ran the last cycle, or 0. */
    sem_t wake;
    atomic_int sleepers; /* Counts the sleeping helpers that have not been woken yet. */

    /* These fields describe the current cycle. A helper reads them only while it holds a task, and the cycle cannot
     * end until that task is done. */
    Plan *plan;
    uint32_t frames;
    const Position *position;
    _Alignas(CACHE_LINE) atomic_int unfinished;

    /* This is the queue of tasks that can start. Its counters are not reset between cycles, so that a helper that
     * wakes late cannot take an old entry for a new one. */
    _Alignas(CACHE_LINE) _Atomic uint64_t enqueued;
    _Alignas(CACHE_LINE) _Atomic uint64_t dequeued;
    struct {
        _Atomic uint64_t sequence;
        atomic_int task;
    } ready[MAX_TASKS];

    int priority; /* This is the real-time priority that all helpers have, or 0. */
    int helper_count;
    Helper helpers[];
};

static void enqueue_task(ThreadPool *pool, int32_t task)
{
    const uint64_t sequence = atomic_fetch_add(&pool->enqueued, 1);
    atomic_store(&pool->ready[sequence % MAX_TASKS].task, task);
    atomic_store(&pool->ready[sequence % MAX_TASKS].sequence, sequence + 1);
    int sleepers = atomic_load(&pool->sleepers);
    while (sleepers > 0 && !atomic_compare_exchange_weak(&pool->sleepers, &sleepers, sleepers - 1)) {
    }
    if (sleepers > 0)
        sem_post(&pool->wake);
}

static int32_t dequeue_task(ThreadPool *pool)
{
    uint64_t sequence = atomic_load(&pool->dequeued);
    while (atomic_load(&pool->ready[sequence % MAX_TASKS].sequence) == sequence + 1) {
        const int32_t task = atomic_load(&pool->ready[sequence % MAX_TASKS].task);
        if (atomic_compare_exchange_weak(&pool->dequeued, &sequence, sequence + 1))
            return task;
    }
    return -1;
}

/* Runs a task. If that makes successors ready, it continues with the first and queues the others. */
static void run_from(ThreadPool *pool, int32_t index)
{
    while (index >= 0) {
        Plan *plan = pool->plan;
        const Task *task = &plan->tasks[index];
        plan_execute(plan, task->code, (uint32_t)task->stage, pool->frames, pool->position);
        index = -1;
        for (int32_t i = 0; i < task->successor_count; i++) {
            const int32_t successor = plan->code[task->successors + i];
            if (atomic_fetch_sub(&plan->waiting[successor], 1) != 1)
                continue;
            if (index < 0)
                index = successor;
            else
                enqueue_task(pool, successor);
        }
        atomic_fetch_sub(&pool->unfinished, 1);
    }
}

bool thread_pool_run(ThreadPool *pool, Plan *plan, uint32_t frames, const Position *position)
{
    atomic_store_explicit(&pool->audio_thread, guard_thread(), memory_order_relaxed);
    if (!pool->active || plan->task_count < 2 || plan->task_count > MAX_TASKS)
        return false;
    pool->plan = plan;
    pool->frames = frames;
    pool->position = position;
    atomic_store(&pool->unfinished, plan->task_count);
    for (int32_t i = 0; i < plan->task_count; i++)
        atomic_store_explicit(&plan->waiting[i], plan->tasks[i].predecessors, memory_order_relaxed);
    for (int32_t i = 1; i < plan->task_count; i++)
        if (plan->tasks[i].predecessors == 0)
            enqueue_task(pool, i);
    run_from(pool, 0);
    for (unsigned spins = 1; atomic_load(&pool->unfinished) > 0; spins++) {
        run_from(pool, dequeue_task(pool));
        if (spins % SPINS_PER_YIELD == 0)
            sched_yield(); /* The helper may be waiting for this core. */
    }
    return true;
}

static void *run_helper(void *argument)
{
    Helper *helper = argument;
    ThreadPool *pool = helper->pool;
    pthread_setname_np(pthread_self(), "audio-helper");
    while (!pool->stopping) {
        guard_attach(&helper->guard);
        dsp_flush_denormals();
        for (int32_t task; (task = dequeue_task(pool)) >= 0;)
            run_from(pool, task);
        atomic_fetch_add(&pool->sleepers, 1);
        while (sem_wait(&pool->wake) != 0) {
        }
    }
    return NULL;
}

/* Gives all helpers a real-time priority, and returns whether that was allowed. */
static bool set_priority(ThreadPool *pool, int priority)
{
    for (int i = 0; i < pool->helper_count && priority != pool->priority; i++)
        if (pthread_setschedparam(pool->helpers[i].thread, SCHED_FIFO, &(struct sched_param){priority}) != 0)
            return false;
    pool->priority = priority;
    return true;
}

/* Gives the helpers the priority that the audio thread really has, and returns whether they have it. That may differ
 * from what the server reports: under RTKit, another process raises the audio thread alone, some time after it starts.
 */
static bool follow_audio_thread(ThreadPool *pool)
{
    const int thread = atomic_load_explicit(&pool->audio_thread, memory_order_relaxed);
    struct sched_param actual;
    if (thread == 0 || sched_getparam(thread, &actual) != 0 || actual.sched_priority == 0)
        return true;
    return set_priority(pool, actual.sched_priority);
}

/* Starts the helper threads. `priority` is the real-time priority that the server reports, or 0. */
PH_API ThreadPool *ph_thread_pool_new(Kernel *kernel, int helpers, int priority)
{
    ThreadPool *pool = resident_alloc(sizeof(ThreadPool) + helpers * sizeof(Helper));
    if (!pool)
        return NULL;
    sem_init(&pool->wake, 0, 0);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, HELPER_STACK_BYTES);
    while (pool->helper_count < helpers) {
        Helper *helper = &pool->helpers[pool->helper_count];
        helper->pool = pool;
        if (pthread_create(&helper->thread, &attributes, run_helper, helper) != 0)
            break;
        guard_watch(&helper->guard, &kernel->freewheeling);
        pool->helper_count++;
    }
    pthread_attr_destroy(&attributes);
    set_priority(pool, priority); /* A refusal matters only if the audio thread is not refused too. */
    return pool;
}

/* Activates or deactivates the pool, and returns whether it is active. It stays inactive if the helpers are refused the
 * audio thread's priority, because a cycle would then wait for threads that any program can preempt. One thread at a
 * time may call it. */
PH_API int ph_thread_pool_set_active(ThreadPool *pool, int active)
{
    pool->active = active && follow_audio_thread(pool);
    return pool->active;
}

/* Stops the helpers and frees the pool. No cycle may be using it. */
PH_API void ph_thread_pool_free(ThreadPool *pool)
{
    pool->stopping = true;
    for (int i = 0; i < pool->helper_count; i++)
        sem_post(&pool->wake);
    for (int i = 0; i < pool->helper_count; i++) {
        pthread_join(pool->helpers[i].thread, NULL);
        guard_unwatch(&pool->helpers[i].guard);
    }
    sem_destroy(&pool->wake);
    free(pool);
}
