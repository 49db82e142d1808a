/* Faults that are committed on request, to show that the checks notice them. */
#pragma once

#include "node/node.h"

/* Before any thread starts. */
void plant(const char *name);

void planted_in_run(Node *node, float *out, uint32_t frames);
void planted_on_control_thread(Node *node);
