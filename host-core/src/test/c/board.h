/* A board is one plan for the rig, with its own buffers and transient nodes. Only the control thread uses it. */
#pragma once

#include "rig.h"

enum { MAX_OBJECTS = 72 };

typedef struct {
    Plan *plan;
    TestNode transient_nodes[MAX_TRANSIENT_NODES];
    uint32_t transient_count;
    void *owned[MAX_OBJECTS];
    uint32_t owned_count;
} Board;

Board *board_open(Rig *rig, Random *rng);

/* Frees the board. Its plan must no longer be in use. */
void board_close(Board *board);
