/* The control thread: does what Java does while the cycles run. */
#pragma once

#include "board.h"

typedef struct {
    Rig *rig;
    Board *board;
    Dice dice;
    jack_port_t *hub_port;
} Control;

/* Takes the victim through each bypass mode and each fault, and requires the right sound of each. */
void control_rehearse(Control *control);

void control_take_random_step(Control *control);
