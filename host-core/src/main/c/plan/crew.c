#include "plan/crew.h"

#include <pthread.h>
#include <sched.h>
#include <stdlib.h>

#include "guard.h"

enum { MAX_TASKS = 4096, SPINS_PER_YIELD = 256, HELPER_STACK_BYTES = 8 << 20 };

typedef struct {
    Crew *crew;
    pthread_t thread;
    Guard guard;
} Helper;

struct Crew {
    atomic_bool on_duty;
    atomic_bool leaving;
    sem_t wake;
    atomic_int sleepers; /* helpers that nobody has woken yet */

    /* The cycle under way. A helper reads these only while it holds a task, and so keeps that cycle from ending. */
    Plan *plan;
    uint32_t frames;
    const Position *position;
    _Alignas(CACHE_LINE) atomic_int unfinished;

    /* Tasks that can start. The counts run on across cycles, so that a late helper cannot mistake an old entry. */
    _Alignas(CACHE_LINE) _Atomic uint64_t offered;
    _Alignas(CACHE_LINE) _Atomic uint64_t taken;
    struct {
        _Atomic uint64_t turn;
        atomic_int task;
    } ready[MAX_TASKS];

    int helper_count;
    Helper helpers[];
};

static void offer(Crew *crew, int32_t task)
{
    const uint64_t turn = atomic_fetch_add(&crew->offered, 1);
    atomic_store(&crew->ready[turn % MAX_TASKS].task, task);
    atomic_store(&crew->ready[turn % MAX_TASKS].turn, turn + 1);
    int sleepers = atomic_load(&crew->sleepers);
    while (sleepers > 0 && !atomic_compare_exchange_weak(&crew->sleepers, &sleepers, sleepers - 1)) {
    }
    if (sleepers > 0)
        sem_post(&crew->wake);
}

static int32_t take(Crew *crew)
{
    uint64_t turn = atomic_load(&crew->taken);
    while (atomic_load(&crew->ready[turn % MAX_TASKS].turn) == turn + 1) {
        const int32_t task = atomic_load(&crew->ready[turn % MAX_TASKS].task);
        if (atomic_compare_exchange_weak(&crew->taken, &turn, turn + 1))
            return task;
    }
    return -1;
}

/* Runs a task, then goes on with a successor that it made ready and offers the others. */
static void work_from(Crew *crew, int32_t index)
{
    while (index >= 0) {
        Plan *plan = crew->plan;
        const Task *task = &plan->tasks[index];
        plan_execute(plan, task->code, crew->frames, crew->position);
        index = -1;
        for (int32_t i = 0; i < task->successor_count; i++) {
            const int32_t successor = plan->code[task->successors + i];
            if (atomic_fetch_sub(&plan->waiting[successor], 1) != 1)
                continue;
            if (index < 0)
                index = successor;
            else
                offer(crew, successor);
        }
        atomic_fetch_sub(&crew->unfinished, 1);
    }
}

bool crew_run(Crew *crew, Plan *plan, uint32_t frames, const Position *position)
{
    if (!crew->on_duty || plan->task_count < 2 || plan->task_count > MAX_TASKS)
        return false;
    crew->plan = plan;
    crew->frames = frames;
    crew->position = position;
    atomic_store(&crew->unfinished, plan->task_count);
    for (int32_t i = 0; i < plan->task_count; i++)
        atomic_store_explicit(&plan->waiting[i], plan->tasks[i].predecessors, memory_order_relaxed);
    for (int32_t i = 1; i < plan->task_count; i++)
        if (plan->tasks[i].predecessors == 0)
            offer(crew, i);
    work_from(crew, 0);
    for (unsigned spins = 1; atomic_load(&crew->unfinished) > 0; spins++) {
        work_from(crew, take(crew));
        if (spins % SPINS_PER_YIELD == 0)
            sched_yield(); /* the helper may be waiting for this very core */
    }
    return true;
}

static void *help(void *argument)
{
    Helper *helper = argument;
    Crew *crew = helper->crew;
    pthread_setname_np(pthread_self(), "audio-helper");
    while (!crew->leaving) {
        guard_adopt(&helper->guard);
        dsp_flush_denormals();
        for (int32_t task; (task = take(crew)) >= 0;)
            work_from(crew, task);
        atomic_fetch_add(&crew->sleepers, 1);
        while (sem_wait(&crew->wake) != 0) {
        }
    }
    return NULL;
}

/* `priority` is that of the thread that runs the cycles, or 0 if it is not real-time. */
PH_API Crew *ph_thread_pool_new(Kernel *kernel, int helpers, int priority)
{
    Crew *crew = resident_alloc(sizeof(Crew) + helpers * sizeof(Helper));
    if (!crew)
        return NULL;
    sem_init(&crew->wake, 0, 0);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, HELPER_STACK_BYTES);
    while (crew->helper_count < helpers) {
        Helper *helper = &crew->helpers[crew->helper_count];
        helper->crew = crew;
        if (pthread_create(&helper->thread, &attributes, help, helper) != 0)
            break;
        guard_watch(&helper->guard, &kernel->freewheeling);
        if (priority > 0) /* where this is refused, JACK's own thread was refused too */
            pthread_setschedparam(helper->thread, SCHED_FIFO, &(struct sched_param){priority});
        crew->helper_count++;
    }
    pthread_attr_destroy(&attributes);
    return crew;
}

PH_API void ph_thread_pool_set_active(Crew *crew, int on_duty)
{
    crew->on_duty = on_duty != 0;
}

/* Once no cycle uses it. */
PH_API void ph_thread_pool_free(Crew *crew)
{
    crew->leaving = true;
    for (int i = 0; i < crew->helper_count; i++)
        sem_post(&crew->wake);
    for (int i = 0; i < crew->helper_count; i++) {
        pthread_join(crew->helpers[i].thread, NULL);
        guard_unwatch(&crew->helpers[i].guard);
    }
    sem_destroy(&crew->wake);
    free(crew);
}
