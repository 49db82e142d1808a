/* Reports a plugin's faults to Java, and limits the rate of its messages. Any thread may call these functions. */
#include "node/node.h"

enum { SECOND_NS = 1000000000 };

/* The rate limits. The limit on changes is high enough for a plugin to report all of its properties at once. */
static const unsigned MAX_PER_SECOND[RATE_LIMITS] = {
    [LIMIT_LOG] = 200, [LIMIT_CHANGES] = 4000, [LIMIT_BAD_SAMPLES] = 1, [LIMIT_BAD_INPUT] = 1};

bool node_may_send(Node *node, RateLimit kind)
{
    const unsigned second = (unsigned)(now_ns() / SECOND_NS);
    if (atomic_exchange(&node->rate_limits[kind].second, second) != second)
        node->rate_limits[kind].used = 0;
    if (atomic_fetch_add(&node->rate_limits[kind].used, 1) < MAX_PER_SECOND[kind])
        return true;
    if (kind < LIMIT_BAD_SAMPLES)
        atomic_fetch_add(&node->controls.memory->suppressed_messages, 1);
    return false;
}

void node_fault(Node *node, int fault)
{
    int none = 0;
    if (atomic_compare_exchange_strong(&node->fault, &none, fault))
        kernel_post(node->kernel, QUEUE_DRIVER, (Message){MESSAGE_FAULT, node->id, 0, 0}, NULL, 0);
}

void node_bad_samples(Node *node, bool in_input)
{
    if (!in_input)
        atomic_fetch_add(&node->controls.memory->bad_blocks, 1);
    if (node_may_send(node, in_input ? LIMIT_BAD_INPUT : LIMIT_BAD_SAMPLES))
        kernel_post(node->kernel, QUEUE_PLUGINS, (Message){MESSAGE_BAD_SAMPLES, node->id, in_input, 0}, NULL, 0);
}
