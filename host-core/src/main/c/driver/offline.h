/* Runs a plan on audio from Java, as fast as it can, to render a file. Thread: the Java thread that renders. */
#pragma once

#include "guard.h"
#include "plan/plan.h"

/* Both Java and the C tests call these entry points. They are documented where they are defined. */
PH_API Guard *ph_offline_begin(Kernel *kernel);
PH_API void ph_offline_run(Plan *plan, ThreadPool *pool, Guard *guard, uint32_t frames, int rolling, int64_t frame,
                           double beats);
