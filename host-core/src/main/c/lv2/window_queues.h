/* The way between an LV2 plugin and its window: atoms in both directions, and the peaks of its audio. */
#pragma once

#include <lv2/atom/atom.h>

#include "queue.h"

/* A record of either queue. The atom's body follows. */
typedef struct {
    uint32_t port, unused;
    LV2_Atom atom;
} WindowEvent;

typedef struct {
    atomic_bool open;
    Queue *to_plugin;
    Queue *to_window;
    _Atomic float peaks[]; /* per stream, since Java last took them */
} WindowQueues;

/* Not for audio threads. */
WindowQueues *window_queues_new(uint32_t streams, uint32_t queue_bytes);
void window_queues_free(WindowQueues *queues);

/* What does not fit is lost: a window can fall behind, the sound cannot. */
void window_queues_post(WindowQueues *queues, uint32_t port, const LV2_Atom *atom);
