/* Tests a tiny queue with several producers. The rig does not cover that, because its queues seldom fill and its
 * other atomics order the threads. */
#pragma once

#include "check.h"

void queue_stress(Random *rng);
