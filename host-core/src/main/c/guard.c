#include "guard.h"

#include <pthread.h>
#include <signal.h>
#include <ucontext.h>
#include <unistd.h>

#include "dsp.h"

/* Between 250 and 300 ms; JACK 1 evicts a client after 500. Counting looks, not time, forgives a suspended machine. */
enum { LOOK_MICROSECONDS = 50000, LOOKS_ALLOWED = 5 };

#define BREAK_SIGNAL (SIGRTMIN + 4)

static const int FAULTS[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP};

/* The initial-exec model needs no call into the loader, which a signal handler could not make. */
static _Thread_local Guard *own __attribute__((tls_model("initial-exec")));

static struct sigaction displaced[NSIG];
static atomic_bool installed;
static pthread_mutex_t watched_lock = PTHREAD_MUTEX_INITIALIZER;
static Guard *watched;

static void land(const ucontext_t *context, int fault)
{
    pthread_sigmask(SIG_SETMASK, &context->uc_sigmask, NULL); /* saves sigsetjmp a system call in every run */
    own->fault = fault;
    siglongjmp(*own->landing, 1);
}

/* The JVM causes faults of its own all the time, for null checks and safepoints. Those go on to its handler. */
static void on_fault(int number, siginfo_t *info, void *context)
{
    if (own && own->landing)
        land(context, number);
    const struct sigaction *next = &displaced[number];
    if (next->sa_flags & SA_SIGINFO) {
        next->sa_sigaction(number, info, context);
    } else if (next->sa_handler == SIG_DFL) {
        sigaction(number, next, NULL);
        (void)raise(number);
    } else if (next->sa_handler != SIG_IGN) {
        next->sa_handler(number);
    }
}

static void on_break(int number, siginfo_t *info, void *context)
{
    (void)number, (void)info;
    if (own && own->landing && own->holds == 0 && own->calls == own->condemned)
        land(context, FAULT_NEVER_RETURNED);
}

int guard_call(void (*job)(void *), void *argument)
{
    Guard *const guard = own;
    if (!guard) {
        job(argument);
        return 0;
    }
    sigjmp_buf landing;
    sigjmp_buf *const outer = guard->landing;
    const unsigned step = outer ? 0 : 1;
    volatile int fault = 0;
    if (sigsetjmp(landing, 0) == 0) {
        guard->landing = &landing;
        atomic_store_explicit(&guard->calls, guard->calls + step, memory_order_release);
        job(argument);
    } else {
        fault = guard->fault;
        guard->holds = 0;
        dsp_flush_denormals(); /* a handler starts with the default mode */
    }
    atomic_store_explicit(&guard->calls, guard->calls + step, memory_order_release);
    guard->landing = outer;
    return fault;
}

char *guard_call_java(char *(*function)(void *, const char *), void *handle, const char *text)
{
    Guard *const guard = own;
    sigjmp_buf *const landing = guard ? guard->landing : NULL;
    guard_disown();
    char *const result = function(handle, text);
    if (guard) {
        guard_adopt(guard);
        guard->landing = landing;
    }
    return result;
}

void guard_hold(void)
{
    if (own)
        own->holds++;
    atomic_signal_fence(memory_order_seq_cst);
}

void guard_release(void)
{
    atomic_signal_fence(memory_order_seq_cst);
    if (own)
        own->holds--;
}

void guard_adopt(Guard *guard)
{
    if (own == guard || !installed)
        return;
    sigaltstack(&(stack_t){.ss_sp = guard->stack, .ss_size = sizeof guard->stack}, NULL);
    guard->landing = NULL;
    guard->thread = gettid();
    own = guard;
}

void guard_disown(void)
{
    if (own)
        sigaltstack(&(stack_t){.ss_flags = SS_DISABLE}, NULL);
    own = NULL;
}

void guard_watch(Guard *guard, const atomic_bool *exempt)
{
    pthread_mutex_lock(&watched_lock);
    guard->exempt = exempt;
    guard->next = watched;
    watched = guard;
    pthread_mutex_unlock(&watched_lock);
}

void guard_unwatch(Guard *guard)
{
    pthread_mutex_lock(&watched_lock);
    Guard **link = &watched;
    while (*link != guard)
        link = &(*link)->next;
    *link = guard->next;
    pthread_mutex_unlock(&watched_lock);
}

static void look_at(Guard *guard)
{
    const unsigned call = guard->calls;
    const bool stuck = call % 2 == 1 && call == guard->seen_call && !*guard->exempt;
    guard->seen_call = call;
    guard->seen_for = stuck ? guard->seen_for + 1 : 0;
    if (guard->seen_for >= LOOKS_ALLOWED) {
        guard->condemned = call;
        tgkill(getpid(), guard->thread, BREAK_SIGNAL);
    }
}

static void *watch(void *unused)
{
    pthread_setname_np(pthread_self(), "watchdog");
    for (;;) {
        usleep(LOOK_MICROSECONDS);
        pthread_mutex_lock(&watched_lock);
        for (Guard *guard = watched; guard; guard = guard->next)
            look_at(guard);
        pthread_mutex_unlock(&watched_lock);
    }
    return unused;
}

/* For the whole process, and for good. The watchdog must outrank a spinning audio thread, whose priority is given. */
PH_API void ph_guard_install(int audio_priority)
{
    static pthread_t watchdog;
    if (!atomic_exchange(&installed, true)) {
        struct sigaction action = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESTART};
        for (size_t i = 0; i < sizeof FAULTS / sizeof *FAULTS; i++) {
            sigaction(FAULTS[i], NULL, &displaced[FAULTS[i]]);
            action.sa_mask = displaced[FAULTS[i]].sa_mask;
            sigaction(FAULTS[i], &action, NULL);
        }
        action.sa_sigaction = on_break;
        sigaction(BREAK_SIGNAL, &action, NULL);
        pthread_create(&watchdog, NULL, watch, NULL);
    }
    if (audio_priority > 0)
        pthread_setschedparam(watchdog, SCHED_FIFO, &(struct sched_param){audio_priority + 1});
}
