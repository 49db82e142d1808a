/* The harness's control thread. It makes the changes that Java makes while the cycles run. */
#pragma once

#include "board.h"

typedef struct {
    Rig *rig;
    Board *board;
    Random rng;
    jack_port_t *midi_out_port;
} Control;

/* Takes the faulty node through each bypass mode and each fault, and checks its output in each. */
void control_check_bypass_and_faults(Control *control);

void control_take_random_step(Control *control);
