#include "cycle_mark.h"

#include "check.h"
#include "plan/plan.h"

_Thread_local bool in_cycle;
_Thread_local bool in_helper_task;
atomic_uint helper_tasks;

void __real_plan_execute(const Plan *plan, int32_t start, uint32_t age, uint32_t frames, const Position *position);

/* Marks the thread as inside a cycle while it executes a task. The linker redirects the thread pool's calls here. */
void __wrap_plan_execute(const Plan *plan, int32_t start, uint32_t age, uint32_t frames, const Position *position)
{
    const bool was_in_cycle = in_cycle;
    in_helper_task = !was_in_cycle;
    in_cycle = true;
    __real_plan_execute(plan, start, age, frames, position);
    if (in_helper_task)
        INCREMENT(helper_tasks);
    in_helper_task = false;
    in_cycle = was_in_cycle;
}
