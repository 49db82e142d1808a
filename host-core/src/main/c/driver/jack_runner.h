/* Runs a plan as the process callback of a JACK client. The clients engine gives it a plan of one node, and the graph
 * engine a plan of all nodes. */
#pragma once

#include <jack/jack.h>

#include "plan/plan.h"

typedef struct Runner Runner;

/* The entry points that the C tests call as well as Java. Their comments are at their definitions. */
PH_API Runner *ph_runner_new(Kernel *kernel, jack_client_t *client, ThreadPool *pool, int routes_inside);
PH_API void ph_runner_set_plan(Runner *runner, Plan *plan);
PH_API void ph_runner_free(Runner *runner);
