/* Records which threads are inside a cycle: the audio thread during a callback, and a helper during a task. */
#pragma once

#include "base.h"

extern _Thread_local bool in_cycle;
extern _Thread_local bool in_helper_task;
extern atomic_uint helper_tasks;
