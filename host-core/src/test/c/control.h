/* The control thread: does what Java does while the cycles run. */
#pragma once

#include "board.h"

typedef struct {
    Rig *rig;
    Board *board;
    Random rng;
    jack_port_t *midi_out_port;
} Control;

/* Takes the victim through each bypass mode and each fault, and requires the right sound of each. */
void control_check_bypass_and_faults(Control *control);

void control_take_random_step(Control *control);
