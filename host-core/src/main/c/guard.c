#include "guard.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "dsp.h"
#include "fatal.h"
#include "fault_site.h"
#include "time_limit.h"

/* The watchdog interrupts a call after 250 to 300 ms, because JACK 1 evicts a client after 500. It counts its checks
 * instead of measuring time, so that suspending the machine does not look like a hang. */
enum { CHECK_MICROSECONDS = 50000, INTERRUPT_MICROSECONDS = 250000 };

/* A call that is where it cannot be left is tried again this often. If it never gets out, the process ends. */
enum { RETRY_MICROSECONDS = 1000, FATAL_MICROSECONDS = 5000000 };

#define INTERRUPT_SIGNAL (SIGRTMIN + 4)

static const int FAULTS[] = {FAULT_SIGNALS};

/* This thread's guard. The initial-exec TLS model reads it without calling the dynamic loader, which a signal
 * handler must not do. */
static _Thread_local Guard *current __attribute__((tls_model("initial-exec")));

/* This is true while a handler walks this thread's stack, which may be damaged. */
static _Thread_local volatile bool walking __attribute__((tls_model("initial-exec")));

static struct sigaction previous_actions[NSIG];
static const void *java_library;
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

static bool is_in_guarded_call(void)
{
    return current && current->recovery;
}

/* Lets a fault during a walk of the stack reach on_fault, where Linux would otherwise end the process without a word.
 */
static void set_walking(bool on)
{
    sigset_t faults;
    sigemptyset(&faults);
    sigaddset(&faults, SIGSEGV);
    sigaddset(&faults, SIGBUS);
    if (on)
        pthread_sigmask(SIG_UNBLOCK, &faults, NULL);
    walking = on;
}

static bool can_be_left(const ucontext_t *context)
{
    set_walking(true);
    const bool safe = fault_site_can_be_left(context);
    set_walking(false);
    return safe;
}

/* Looks for a plugin behind a fault outside the guard. The JVM's own code is not looked at, because it causes faults on
 * purpose, for null checks and safepoints. */
static void examine_unguarded(const ucontext_t *context)
{
    const void *library = fault_site_library(context);
    if (!library || library == java_library)
        return;
    set_walking(true);
    fatal_end_if_in_plugin("crashed outside its run");
    set_walking(false);
    if (!can_be_left(context))
        fatal_end_soon();
}

static void on_exit_call(void)
{
    if (is_in_guarded_call())
        fatal_end(current->uri, "called exit");
    fatal_end_if_in_plugin("called exit");
}

/* Handles a fault signal. Inside a guarded call, it jumps back to guard_call if that is safe. A fault that is no
 * plugin's goes to the previous handler. */
static void on_fault(int number, siginfo_t *info, void *context)
{
    if (walking)
        fatal_end(is_in_guarded_call() ? current->uri : NULL, "has damaged the stack");
    if (is_in_guarded_call() && !can_be_left(context))
        fatal_end(current->uri, "crashed inside the C library, whose heap or locks may be damaged");
    if (is_in_guarded_call())
        jump_to_recovery(context, number);
    examine_unguarded(context);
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

/* Handles the watchdog's signal. It aborts the guarded call, unless that call has returned in the meantime
 * or cannot be left at present. */
static void on_interrupt(int number, siginfo_t *info, void *context)
{
    (void)number, (void)info;
    if (is_in_guarded_call() && !walking && current->interrupt_blocks == 0 &&
        current->calls == current->call_to_interrupt && can_be_left(context))
        jump_to_recovery(context, FAULT_NEVER_RETURNED);
}

int guard_call(void (*job)(void *), void *argument, const char *uri)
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
        atomic_store_explicit(&guard->uri, uri, memory_order_relaxed);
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
        atomic_store_explicit(&current->interrupt_blocks, current->interrupt_blocks + 1, memory_order_relaxed);
    atomic_signal_fence(memory_order_seq_cst);
}

void guard_unblock_interrupt(void)
{
    atomic_signal_fence(memory_order_seq_cst);
    if (current)
        atomic_store_explicit(&current->interrupt_blocks, current->interrupt_blocks - 1, memory_order_relaxed);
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

/* Interrupts a guard's call if it is overdue, and returns whether it is. */
static bool check_guard(Guard *guard, unsigned elapsed_microseconds)
{
    const unsigned call = guard->calls;
    const bool stuck = call % 2 == 1 && call == guard->seen_call && !*guard->exempt;
    guard->seen_call = call;
    guard->stuck_microseconds = stuck ? guard->stuck_microseconds + elapsed_microseconds : 0;
    if (guard->stuck_microseconds < INTERRUPT_MICROSECONDS || guard->interrupt_blocks > 0)
        return false;
    if (guard->stuck_microseconds > FATAL_MICROSECONDS)
        fatal_end(guard->uri, "hangs in its run where it cannot be interrupted");
    guard->call_to_interrupt = call;
    tgkill(getpid(), guard->thread, INTERRUPT_SIGNAL);
    return true;
}

static void *run_watchdog(void *unused)
{
    pthread_setname_np(pthread_self(), "watchdog");
    for (bool overdue = false;;) {
        const unsigned pause = overdue ? RETRY_MICROSECONDS : CHECK_MICROSECONDS;
        time_limit_keep_clear();
        usleep(pause);
        overdue = false;
        pthread_mutex_lock(&watched_lock);
        for (Guard *guard = watched; guard; guard = guard->next)
            overdue |= check_guard(guard, pause);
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
        fault_site_init();
        (void)atexit(on_exit_call);
        struct sigaction action = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESTART};
        for (size_t i = 0; i < sizeof FAULTS / sizeof *FAULTS; i++) {
            sigaction(FAULTS[i], NULL, &previous_actions[FAULTS[i]]);
            action.sa_mask = previous_actions[FAULTS[i]].sa_mask;
            sigaction(FAULTS[i], &action, NULL);
        }
        java_library = fault_site_library_of(__extension__(const void *) previous_actions[SIGSEGV].sa_sigaction);
        action.sa_sigaction = on_interrupt;
        sigaction(INTERRUPT_SIGNAL, &action, NULL);
        pthread_create(&watchdog, NULL, run_watchdog, NULL);
    }
    if (audio_priority > 0)
        pthread_setschedparam(watchdog, SCHED_FIFO, &(struct sched_param){audio_priority + 1});
}
