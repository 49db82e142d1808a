/* The host as one CLAP plugin sees it. A plugin calls many of its functions on the audio thread, so they only note what
 * is asked for. ClapHost.java reads that on the plugins' main thread. */
#pragma once

#include <pthread.h>

#include "clap/clap_abi.h"
#include "node/node.h"

/* ClapHost.java mirrors these. */
enum { MAX_SOURCES = 32 };
enum { REQUEST_CALLBACK = 1, REQUEST_RESTART = 2, REQUEST_VALUES = 4, REQUEST_RESIZE = 8, REQUEST_CLOSE = 16 };

/* What only the main thread uses. ClapHost.java reads it as ints, in this order. */
typedef struct {
    int32_t timer_millis[MAX_SOURCES]; /* A timer's id is its place here, and 0 is a free place. */
    int32_t files[MAX_SOURCES];
    int32_t file_flags[MAX_SOURCES]; /* 0 is a free place. */
} ClapSources;

typedef struct {
    ClapHost host;
    ClapSources sources;
    Node *node; /* This is NULL for a plugin that is only being described. */
    pthread_t main_thread;
    _Atomic pthread_t audio_thread; /* This is 0 between runs. */
    atomic_uint requests;
    atomic_uint window_size; /* Holds the width in its upper half, and the height in the lower. */
    atomic_bool wants_run;
} ClapHostState;

void clap_host_log(const ClapHostState *self, uint32_t level, const char *text);
