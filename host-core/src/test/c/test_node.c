#include "test_node.h"

#include <stdlib.h>

#include "lv2/event_port.h"

enum { WORKER_QUEUE_BYTES = 4096 }; /* The queues are small, so that they wrap often. */

static void *do_work(void *argument)
{
    Instance *instance = argument;
    while (!LOAD(instance->stopping)) {
        ph_worker_wait(instance->plugin.worker);
        while (ph_worker_work(instance->plugin.worker)) {
        }
    }
    return NULL;
}

static Instance *instance_open(Node *node, NodeConfig config, Random *rng)
{
    Instance *instance = calloc(1, sizeof *instance);
    Worker *worker = ph_worker_new(node, WORKER_QUEUE_BYTES, config.synchronous_worker);
    REQUIRE(instance && worker);
    instance->plugin =
        (Plugin){.node = node, .worker = worker, .event_mode = config.event_mode, .rng = {random_bits(rng)}};
    const uint32_t format = config.event_mode == FUZZ_OLD_EVENTS ? PORT_OLD_EVENTS : 0;
    const StreamSpec specs[] = {
        {PORT_IN, 0, 0},
        {PORT_EVENTS_IN, format ? format : PORT_TAKES_POSITION | PORT_TAKES_PATCHES, config.event_bytes},
        {PORT_OUT, 0, 0},
        {PORT_EVENTS_OUT, format, config.event_bytes}};
    instance->processor =
        ph_lv2_new(node, &PLUGIN_DESCRIPTOR, &instance->plugin, worker, specs, config.max_frames, config.fixed_frames);
    REQUIRE(instance->processor && ph_node_set_processor(node, (Processor *)instance->processor));
    ph_worker_attach(worker, &PLUGIN_WORKER, &instance->plugin);
    if (!config.synchronous_worker)
        REQUIRE(pthread_create(&instance->worker_thread, NULL, do_work, instance) == 0);
    return instance;
}

static void instance_close(Instance *instance)
{
    Worker *worker = instance->plugin.worker;
    if (!worker->synchronous) {
        STORE(instance->stopping, true);
        ph_worker_wake(worker);
        pthread_join(instance->worker_thread, NULL);
    }
    ph_lv2_free(instance->processor);
    ph_worker_free(worker);
    free(instance);
}

TestNode test_node_open(Kernel *kernel, uint32_t id, NodeConfig config, Random *rng)
{
    static const uint8_t ROLES[PORTS] = {[PORT_GAIN] = ROLE_INPUT,
                                         [PORT_FAULT] = ROLE_TRIGGER,
                                         [PORT_RUNS] = ROLE_OUTPUT,
                                         [PORT_TEMPO] = ROLE_BEATS_PER_MINUTE,
                                         [PORT_SPARE] = ROLE_INPUT};
    static const uint32_t STREAMS[STREAM_KINDS] = {[AUDIO_IN] = 1, [MIDI_IN] = 1, [AUDIO_OUT] = 1, [MIDI_OUT] = 1};
    TestNode test_node = {.config = config};
    test_node.memory = calloc(1, sizeof(NodeMemory) + (PORTS + EXTRA_SLOTS) * sizeof *test_node.memory->slots);
    REQUIRE(test_node.memory);
    test_node.memory->slots[PORTS + SLOT_CHANNEL].value = -1;
    test_node.memory->slots[PORTS + SLOT_MIX].value = 1;
    test_node.memory->slots[PORTS + SLOT_SHARE].value = 1;
    test_node_set(&test_node, PORT_GAIN, 0.5F);
    test_node.node =
        ph_node_new(kernel, id, test_node.memory, ROLES, PORTS, STREAMS, (const int32_t[]){0}, SAMPLE_RATE, false);
    REQUIRE(test_node.node);
    test_node.instance = instance_open(test_node.node, config, rng);
    ph_node_resume(test_node.node);
    return test_node;
}

void test_node_close(TestNode *test_node)
{
    /* The guard reports a crash in the kernel as a plugin's fault, so an unexpected fault must fail the test. */
    REQUIRE(ph_node_fault(test_node->node) == 0);
    instance_close(test_node->instance);
    ph_node_free(test_node->node);
    free(test_node->memory);
}

void test_node_set(TestNode *test_node, uint32_t slot, float value)
{
    atomic_store_explicit(&test_node->memory->slots[slot].value, value, memory_order_release);
    atomic_fetch_add(&test_node->memory->serial, 1);
}

void test_node_pause(TestNode *test_node)
{
    AWAIT(ph_node_try_pause(test_node->node));
}

void test_node_reinstantiate(TestNode *test_node, Random *rng)
{
    Instance *old = test_node->instance;
    test_node_pause(test_node);
    test_node->instance = instance_open(test_node->node, test_node->config, rng);
    ph_node_set_fault(test_node->node, 0);
    ph_node_resume(test_node->node);
    instance_close(old);
}

void test_node_send_patch(TestNode *test_node)
{
    Instance *instance = test_node->instance;
    if (instance->patches_sent - LOAD(instance->plugin.patches_answered) == MAX_PATCHES_IN_FLIGHT)
        return;
    const Patch patch = patch_numbered(++instance->patches_sent);
    REQUIRE(ph_lv2_send(instance->processor, &patch, patch_size(patch.number)));
}
