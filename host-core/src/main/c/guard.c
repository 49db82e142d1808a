#include "guard.h"

#include <pthread.h>
#include <signal.h>
#include <ucontext.h>
#include <unistd.h>

#include "dsp.h"
#include "time_limit.h"

/* The watchdog interrupts a call after 250 to 300 ms, because JACK 1 evicts a client after 500. It counts its checks
 * instead of measuring time, so that suspending the machine does not look like a hang. */
enum { CHECK_MICROSECONDS = 50000, MAX_STUCK_CHECKS = 5 };

#define INTERRUPT_SIGNAL (SIGRTMIN + 4)

static const int FAULTS[] = {FAULT_SIGNALS};

/* This thread's guard. The initial-exec TLS model reads it without calling the dynamic loader, which a signal
 * handler must not do. */
static _Thread_local Guard *current __attribute__((tls_model("initial-exec")));

static struct sigaction previous_actions[NSIG];
static atomic_bool installed;
static pthread_mutex_t watched_lock = PTHREAD_MUTEX_INITIALIZER;
static Guard *watched;

static void jump_to_recovery(const ucontext_t *context, int fault)
{
    /* Restoring the signal mask here saves sigsetjmp a system call in every run. */
    pthread_sigmask(SIG_SETMASK, &context->uc_sigmask, NULL);
    current->fault = fault;
    siglongjmp(*current->recovery, 1);
}

/* Handles a fault signal. Inside a guarded call, it jumps back to guard_call. Otherwise it passes the signal to the
 * previous handler, because the JVM causes faults on purpose, for null checks and safepoints. */
static void on_fault(int number, siginfo_t *info, void *context)
{
    if (current && current->recovery)
        jump_to_recovery(context, number);
    const struct sigaction *next = &previous_actions[number];
    if (next->sa_flags & SA_SIGINFO) {
        next->sa_sigaction(number, info, context);
    } else if (next->sa_handler == SIG_DFL) {
        sigaction(number, next, NULL);
        (void)raise(number);
    } else if (next->sa_handler != SIG_IGN) {
        next->sa_handler(number);
    }
}

/* Handles the watchdog's signal. It aborts the guarded call, unless that call has returned in the meantime. */
static void on_interrupt(int number, siginfo_t *info, void *context)
{
    (void)number, (void)info;
    if (current && current->recovery && current->interrupt_blocks == 0 && current->calls == current->call_to_interrupt)
        jump_to_recovery(context, FAULT_NEVER_RETURNED);
}

int guard_call(void (*job)(void *), void *argument)
{
    Guard *const guard = current;
    if (!guard) {
        job(argument);
        return 0;
    }
    sigjmp_buf recovery;
    sigjmp_buf *const outer = guard->recovery;
    const unsigned step = outer ? 0 : 1;
    volatile int fault = 0;
    if (sigsetjmp(recovery, 0) == 0) {
        guard->recovery = &recovery;
        atomic_store_explicit(&guard->calls, guard->calls + step, memory_order_release);
        job(argument);
    } else {
        fault = guard->fault;
        guard->interrupt_blocks = 0;
        dsp_flush_denormals(); /* The signal handler has reset the floating-point mode. */
    }
    atomic_store_explicit(&guard->calls, guard->calls + step, memory_order_release);
    guard->recovery = outer;
    return fault;
}

char *guard_call_java(char *(*function)(void *, const char *), void *handle, const char *text)
{
    Guard *const guard = current;
    sigjmp_buf *const recovery = guard ? guard->recovery : NULL;
    guard_detach();
    char *const result = function(handle, text);
    if (guard) {
        guard_attach(guard);
        guard->recovery = recovery;
    }
    return result;
}

void guard_block_interrupt(void)
{
    if (current)
        current->interrupt_blocks++;
    atomic_signal_fence(memory_order_seq_cst);
}

void guard_unblock_interrupt(void)
{
    atomic_signal_fence(memory_order_seq_cst);
    if (current)
        current->interrupt_blocks--;
}

void guard_attach(Guard *guard)
{
    if (current == guard || !installed)
        return;
    sigaltstack(&(stack_t){.ss_sp = guard->stack, .ss_size = sizeof guard->stack}, NULL);
    guard->recovery = NULL;
    guard->thread = gettid();
    current = guard;
}

void guard_detach(void)
{
    if (current)
        sigaltstack(&(stack_t){.ss_flags = SS_DISABLE}, NULL);
    current = NULL;
}

int guard_thread(void)
{
    return current ? atomic_load_explicit(&current->thread, memory_order_relaxed) : 0;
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

static void check_guard(Guard *guard)
{
    const unsigned call = guard->calls;
    const bool stuck = call % 2 == 1 && call == guard->seen_call && !*guard->exempt;
    guard->seen_call = call;
    guard->stuck_checks = stuck ? guard->stuck_checks + 1 : 0;
    if (guard->stuck_checks >= MAX_STUCK_CHECKS) {
        guard->call_to_interrupt = call;
        tgkill(getpid(), guard->thread, INTERRUPT_SIGNAL);
    }
}

static void *run_watchdog(void *unused)
{
    pthread_setname_np(pthread_self(), "watchdog");
    for (;;) {
        time_limit_keep_clear();
        usleep(CHECK_MICROSECONDS);
        pthread_mutex_lock(&watched_lock);
        for (Guard *guard = watched; guard; guard = guard->next)
            check_guard(guard);
        pthread_mutex_unlock(&watched_lock);
    }
    return unused;
}

/* Installs the signal handlers and starts the watchdog, permanently and for the whole process. The watchdog gets a
 * priority above `audio_priority`, so that it can preempt an audio thread that spins. */
PH_API void ph_guard_install(int audio_priority)
{
    static pthread_t watchdog;
    if (!atomic_exchange(&installed, true)) {
        struct sigaction action = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESTART};
        for (size_t i = 0; i < sizeof FAULTS / sizeof *FAULTS; i++) {
            sigaction(FAULTS[i], NULL, &previous_actions[FAULTS[i]]);
            action.sa_mask = previous_actions[FAULTS[i]].sa_mask;
            sigaction(FAULTS[i], &action, NULL);
        }
        action.sa_sigaction = on_interrupt;
        sigaction(INTERRUPT_SIGNAL, &action, NULL);
        pthread_create(&watchdog, NULL, run_watchdog, NULL);
    }
    if (audio_priority > 0)
        pthread_setschedparam(watchdog, SCHED_FIFO, &(struct sched_param){audio_priority + 1});
}
