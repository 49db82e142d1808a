/* A node with its plugin and worker, handled as Java handles them. Control thread. */
#pragma once

#include <pthread.h>

#include "plugin.h"

enum { BYPASS = PORTS + SLOT_BYPASS, BYPASS_MODE = PORTS + SLOT_BYPASS_MODE };

typedef struct {
    Manner manner;
    uint32_t max_frames;
    uint32_t event_bytes;
    bool fixed_frames;
    bool works_in_step;
} Make;

typedef struct {
    Plugin plugin;
    Processor *processor;
    pthread_t worker_thread;
    atomic_bool stopping;
    uint32_t letters_sent;
} Instance;

typedef struct {
    Make make;
    NodeMemory *memory;
    Node *node;
    Instance *instance;
} Pedal;

Pedal pedal_open(Kernel *kernel, uint32_t id, Make make, Dice *dice);

/* Once no plan holds it. */
void pedal_close(Pedal *pedal);

void pedal_set(Pedal *pedal, uint32_t slot, float value);
void pedal_pause(Pedal *pedal);

/* Gives the node a new instance, which ends a fault. */
void pedal_renew(Pedal *pedal, Dice *dice);

/* Sends the next letter, unless too many are unanswered. */
void pedal_send_letter(Pedal *pedal);
