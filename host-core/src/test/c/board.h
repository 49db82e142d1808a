/* One plan for the rig, with buffers and guest pedals of its own. Control thread. */
#pragma once

#include "rig.h"

enum { MAX_OBJECTS = 64 };

typedef struct {
    Plan *plan;
    Pedal guests[MAX_GUESTS];
    uint32_t guest_count;
    void *owned[MAX_OBJECTS];
    uint32_t owned_count;
} Board;

Board *board_open(Rig *rig, Dice *dice);

/* Once its plan is out of use. */
void board_close(Board *board);
