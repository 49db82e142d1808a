/* Several producers on a tiny queue. In the rig, the queues seldom fill, and its other atomics order the threads. */
#pragma once

#include "check.h"

void queue_stress(Random *rng);
