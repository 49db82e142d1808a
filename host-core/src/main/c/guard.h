/* The guard catches a plugin's crashes, and interrupts a run that does not return. Where leaving the plugin is not
 * safe, it ends the process instead. docs/reliability.md lists what it stops. */
#pragma once

#include <setjmp.h>

#include "base.h"

enum { GUARD_STACK_BYTES = 64 << 10 };

/* A fault code is either a signal number or one of these values. FaultCode.java mirrors both. */
typedef enum { FAULT_NEVER_RETURNED = 1000, FAULT_STAYS_BAD, FAULT_PROCESS_ENDED, FAULT_TOO_LATE } FaultCode;

/* The signals that the guard catches. */
#define FAULT_SIGNALS SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP

/* The guard state of one thread that calls plugins. A zeroed Guard is valid, and the watchdog does not watch it. */
typedef struct Guard {
    sigjmp_buf *recovery;
    atomic_uint calls;             /* This counter is odd while the thread is in a plugin. */
    atomic_uint call_to_interrupt; /* The watchdog sets this to the value of `calls` that hangs. */
    atomic_int thread;
    const char *_Atomic uri; /* This names the plugin that the thread is in, and may be NULL. */
    atomic_uint interrupt_blocks;
    volatile int fault;

    /* These fields belong to the watchdog, and its lock protects them. */
    struct Guard *next;
    const atomic_bool *exempt;
    unsigned seen_call, stuck_microseconds;

    /* The signal handler runs on this stack, because the fault may be a stack overflow. */
    _Alignas(16) uint8_t stack[GUARD_STACK_BYTES];
} Guard;

/* Adds a guard to the watchdog's list, or removes it. The watchdog ignores the guard while `exempt` is true. Audio
 * threads must not call these. */
void guard_watch(Guard *guard, const atomic_bool *exempt);
void guard_unwatch(Guard *guard);

/* Makes this the guard of the calling thread. The first call makes one system call, which does not block. */
void guard_attach(Guard *guard);

/* Removes the guard from the calling thread. A Java thread must do this before it returns to Java, so that the JVM's
 * own signals are not handled on the guard's stack. */
void guard_detach(void);

/* Returns the id of the calling thread without a system call, or 0 if it has no guard. */
int guard_thread(void);

/* Runs the job, and returns 0 or the code of the fault that ended it. If the thread has no guard, the job runs
 * unprotected. `uri` names the plugin that the job calls. */
int guard_call(void (*job)(void *), void *argument, const char *uri);

/* Calls a Java function from inside a guarded job. The guard is detached during the call, because the JVM causes
 * faults on purpose. */
char *guard_call_java(char *(*function)(void *, const char *), void *handle, const char *text);

/* The watchdog does not interrupt the code between these two calls. They enclose host code that must not stop
 * halfway. */
void guard_block_interrupt(void);
void guard_unblock_interrupt(void);

/* Both Java and the C tests call these entry points. They are documented where they are defined. */
PH_API void ph_guard_install(int audio_priority);
