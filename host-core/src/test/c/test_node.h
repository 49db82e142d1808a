/* A node with its plugin and worker, managed in the way that Java manages them. Only the control thread uses it. */
#pragma once

#include <pthread.h>

#include "plugin.h"

enum { BYPASS = PORTS + SLOT_BYPASS, BYPASS_MODE = PORTS + SLOT_BYPASS_MODE };

typedef struct {
    EventMode event_mode;
    uint32_t max_frames;
    uint32_t event_bytes;
    bool fixed_frames;
    bool synchronous_worker;
} NodeConfig;

typedef struct {
    Plugin plugin;
    Lv2Processor *processor;
    pthread_t worker_thread;
    atomic_bool stopping;
    uint32_t patches_sent;
} Instance;

typedef struct {
    NodeConfig config;
    NodeMemory *memory;
    Node *node;
    Instance *instance;
} TestNode;

TestNode test_node_open(Kernel *kernel, uint32_t id, NodeConfig config, Random *rng);

/* Frees the node. No plan in use may contain it. */
void test_node_close(TestNode *test_node);

void test_node_set(TestNode *test_node, uint32_t slot, float value);
void test_node_pause(TestNode *test_node);

/* Gives the node a new plugin instance, and clears its fault. */
void test_node_reinstantiate(TestNode *test_node, Random *rng);

/* Sends the next patch message, unless too many are still unanswered. */
void test_node_send_patch(TestNode *test_node);
