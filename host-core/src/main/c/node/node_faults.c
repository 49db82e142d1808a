/* What a node tells Java of a plugin that misbehaves. Any thread. */
#include "node/node.h"

enum { SECOND_NS = 1000000000 };

/* Per second. Enough for a plugin to report all of its properties at once. */
static const unsigned ALLOWED[ALLOWANCES] = {[ALLOW_LOG] = 200, [ALLOW_NEWS] = 4000, [ALLOW_BAD_SAMPLES] = 1};

bool node_may_send(Node *node, Allowance kind)
{
    const unsigned second = (unsigned)(now_ns() / SECOND_NS);
    if (atomic_exchange(&node->allowances[kind].second, second) != second)
        node->allowances[kind].used = 0;
    if (atomic_fetch_add(&node->allowances[kind].used, 1) < ALLOWED[kind])
        return true;
    if (kind != ALLOW_BAD_SAMPLES)
        atomic_fetch_add(&node->controls.memory->held_back, 1);
    return false;
}

void node_fault(Node *node, int fault)
{
    int none = 0;
    if (atomic_compare_exchange_strong(&node->fault, &none, fault))
        kernel_post(node->kernel, LANE_DRIVER, (Message){MESSAGE_FAULT, node->id, 0, 0}, NULL, 0);
}

void node_bad_samples(Node *node)
{
    atomic_fetch_add(&node->controls.memory->bad_blocks, 1);
    if (node_may_send(node, ALLOW_BAD_SAMPLES))
        kernel_post(node->kernel, LANE_PLUGINS, (Message){MESSAGE_BAD_SAMPLES, node->id, 0, 0}, NULL, 0);
}
