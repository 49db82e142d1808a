/* Catches a plugin's faults, and breaks off a run that does not return. docs/reliability.md has the limits. */
#pragma once

#include <setjmp.h>

#include "base.h"

enum { GUARD_STACK_BYTES = 64 << 10 };

/* A fault is a signal number, or this. Mirrored by Fault.java. */
typedef enum { FAULT_NEVER_RETURNED = 1000 } FaultCode;

/* The signals that the guard catches. */
#define FAULT_SIGNALS SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP

/* One per thread that calls plugins. All zero is a valid one that nobody watches. */
typedef struct Guard {
    sigjmp_buf *recovery;
    atomic_uint calls;             /* odd inside a plugin */
    atomic_uint call_to_interrupt; /* the call that the watchdog wants broken off */
    atomic_int thread;
    unsigned interrupt_blocks;
    volatile int fault;

    /* The watchdog's, under its lock. */
    struct Guard *next;
    const atomic_bool *exempt;
    unsigned seen_call, stuck_checks;

    _Alignas(16) uint8_t stack[GUARD_STACK_BYTES]; /* for the handler, since the fault may be a stack overflow */
} Guard;

/* Puts a guard under the watchdog, which rests while `exempt` is set. Not for audio threads. */
void guard_watch(Guard *guard, const atomic_bool *exempt);
void guard_unwatch(Guard *guard);

/* Makes it this thread's. The first time, that costs one system call, which does not block. */
void guard_attach(Guard *guard);

/* For Java's threads, whose own signals must not land on the guard's stack. */
void guard_detach(void);

/* Returns 0, or the fault that ended the job. Without a guard on this thread, it only runs the job. */
int guard_call(void (*job)(void *), void *argument);

/* Calls Java from within a job. The JVM faults on purpose, so the guard stands aside meanwhile. */
char *guard_call_java(char *(*function)(void *, const char *), void *handle, const char *text);

/* Brackets host code that must not be broken off halfway. */
void guard_block_interrupt(void);
void guard_unblock_interrupt(void);

/* The entry points that the C tests call as well as Java. Their comments are at their definitions. */
PH_API void ph_guard_install(int audio_priority);
