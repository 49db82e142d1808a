/* Runs a plan as the process callback of a JACK client. The clients engine gives it a plan of one node, and the graph
 * engine a plan of all nodes. */
#pragma once

#include <jack/jack.h>

#include "plan/plan.h"

typedef struct Runner Runner;

/* Both Java and the C tests call these entry points. They are documented where they are defined. */
PH_API Runner *ph_runner_new(Kernel *kernel, jack_client_t *client, ThreadPool *pool, int routes_inside);
PH_API void ph_runner_set_plan(Runner *runner, Plan *plan);
PH_API void ph_runner_free(Runner *runner);
