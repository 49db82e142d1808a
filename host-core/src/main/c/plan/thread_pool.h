/* Helper threads that share the tasks of a plan with the thread that runs the cycle. */
#pragma once

#include "plan/plan.h"

/* Runs all tasks and returns true, or returns false at once if the crew is off duty.
 *
 * The caller takes tasks like any helper, so it never depends on one waking up. It spins only while all the remaining
 * work is being done on other cores. */
bool thread_pool_run(ThreadPool *pool, Plan *plan, uint32_t frames, const Position *position);

/* The entry points that the C tests call as well as Java. Their comments are at their definitions. */
PH_API ThreadPool *ph_thread_pool_new(Kernel *kernel, int helpers, int priority);
PH_API void ph_thread_pool_set_active(ThreadPool *pool, int active);
PH_API void ph_thread_pool_free(ThreadPool *pool);
