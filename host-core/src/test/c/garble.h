/* Fills an event output with what looks like events but has random sizes and times. It stays within the buffer. */
#pragma once

#include "check.h"

void garble_atoms(void *port, Dice *dice);
void garble_old_events(void *port, Dice *dice);
