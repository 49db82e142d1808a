/* Fills an event output with events that have random sizes and times. It never writes outside the buffer itself. */
#pragma once

#include "check.h"

void fuzz_atoms(void *port, Random *rng);
void fuzz_old_events(void *port, Random *rng);
