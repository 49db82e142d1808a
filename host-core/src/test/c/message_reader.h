/* The thread that empties the kernel's queues and checks the messages. It also calls the latency callback, as JACK's
 * notification thread would. */
#pragma once

#include "rig.h"

void message_reader_start(Rig *rig);
void message_reader_stop(Rig *rig);

/* These return how many messages of a kind, and how many patch messages, have arrived. */
unsigned message_reader_count(MessageKind kind);
unsigned message_reader_patches(void);
