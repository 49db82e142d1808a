/* The thread that drains the kernel's queues and checks the messages. It also stands in for JACK's notifications. */
#pragma once

#include "rig.h"

void message_reader_start(Rig *rig);
void message_reader_stop(Rig *rig);

/* How many have arrived. */
unsigned message_reader_count(MessageKind kind);
unsigned message_reader_patches(void);
