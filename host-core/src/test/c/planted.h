/* Bugs that the harness commits on request, to prove that the checks detect them. */
#pragma once

#include "node/node.h"

/* Chooses the bug to commit. Call it before any thread starts. */
void plant(const char *name);

void planted_in_run(Node *node, float *out, uint32_t frames);
void planted_on_control_thread(Node *node);
