/* Fills an event output with what looks like events but has random sizes and times. It stays within the buffer. */
#pragma once

#include "check.h"

void fuzz_atoms(void *port, Random *rng);
void fuzz_old_events(void *port, Random *rng);
