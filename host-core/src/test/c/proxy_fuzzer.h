/* Plays an isolated plugin that answers every block with nonsense in the shared memory. */
#pragma once

#include "check.h"

void proxy_fuzz(Random *rng);
