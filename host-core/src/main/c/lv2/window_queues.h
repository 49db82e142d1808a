/* Carries atoms in both directions between an LV2 plugin and its window, and collects audio peaks for the window. */
#pragma once

#include <lv2/atom/atom.h>

#include "queue.h"

/* A record of either queue. The atom's body follows it. WindowQueues.java mirrors the layout. */
typedef struct {
    uint32_t port, unused;
    LV2_Atom atom;
} WindowEvent;

typedef struct {
    atomic_bool open;
    Queue *to_plugin;
    Queue *to_window;
    _Atomic float peaks[]; /* Holds each stream's peak since Java last took it. */
} WindowQueues;

/* These two create and free the queues. Audio threads must not call them. */
WindowQueues *window_queues_new(uint32_t streams, uint32_t queue_bytes);
void window_queues_free(WindowQueues *queues);

/* Queues an atom for the window. If the queue is full the atom is dropped, because the audio thread cannot wait for
 * a slow window. */
void window_queues_post(WindowQueues *queues, uint32_t port, const LV2_Atom *atom);
