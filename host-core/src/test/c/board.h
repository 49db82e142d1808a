/* One plan for the rig, with buffers and guest pedals of its own. Control thread. */
#pragma once

#include "rig.h"

enum { MAX_OBJECTS = 64 };

typedef struct {
    Plan *plan;
    TestNode transient_nodes[MAX_TRANSIENT_NODES];
    uint32_t transient_count;
    void *owned[MAX_OBJECTS];
    uint32_t owned_count;
} Board;

Board *board_open(Rig *rig, Random *rng);

/* Once its plan is out of use. */
void board_close(Board *board);
