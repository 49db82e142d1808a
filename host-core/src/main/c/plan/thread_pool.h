/* A pool of helper threads that run the tasks of a plan in parallel with the audio thread. */
#pragma once

#include "plan/plan.h"

/* Runs all tasks of the plan and returns true. Returns false without running any if the pool is inactive, or if the
 * plan has too few or too many tasks.
 *
 * The caller takes tasks like a helper, so it never depends on a helper waking up. It spins only while other cores
 * are doing all of the remaining work. */
bool thread_pool_run(ThreadPool *pool, Plan *plan, uint32_t frames, const Position *position);

/* Both Java and the C tests call these entry points. They are documented where they are defined. */
PH_API ThreadPool *ph_thread_pool_new(Kernel *kernel, int helpers, int priority);
PH_API int ph_thread_pool_set_active(ThreadPool *pool, int active);
PH_API void ph_thread_pool_free(ThreadPool *pool);
