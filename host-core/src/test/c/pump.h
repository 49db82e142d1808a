/* The thread that drains the kernel's queues and checks the messages. It also stands in for JACK's notifications. */
#pragma once

#include "rig.h"

void pump_start(Rig *rig);
void pump_stop(Rig *rig);

/* How many have arrived. */
unsigned pump_count(MessageKind kind);
unsigned pump_letters(void);
