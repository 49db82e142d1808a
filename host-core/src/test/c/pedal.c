#include "pedal.h"

#include <stdlib.h>

#include "lv2/event_port.h"

enum { WORKER_QUEUE_BYTES = 4096 }; /* small, so that the queues wrap often */

static void *do_work(void *argument)
{
    Instance *instance = argument;
    while (!PEEK(instance->stopping)) {
        ph_worker_wait(instance->plugin.worker);
        while (ph_worker_work(instance->plugin.worker)) {
        }
    }
    return NULL;
}

static Instance *instance_open(Node *node, Make make, Dice *dice)
{
    Instance *instance = calloc(1, sizeof *instance);
    Worker *worker = ph_worker_new(node, WORKER_QUEUE_BYTES, make.works_in_step);
    REQUIRE(instance && worker);
    instance->plugin = (Plugin){.node = node, .worker = worker, .manner = make.manner, .dice = {roll_bits(dice)}};
    const uint32_t format = make.manner == GARBLE_OLD_EVENTS ? PORT_OLD_EVENTS : 0;
    const StreamSpec specs[] = {
        {PORT_IN, 0, 0},
        {PORT_EVENTS_IN, format ? format : PORT_TAKES_POSITION | PORT_TAKES_PATCHES, make.event_bytes},
        {PORT_OUT, 0, 0},
        {PORT_EVENTS_OUT, format, make.event_bytes}};
    instance->processor =
        ph_lv2_new(node, &PLUGIN_DESCRIPTOR, &instance->plugin, worker, specs, make.max_frames, make.fixed_frames);
    REQUIRE(instance->processor && ph_node_set_processor(node, instance->processor));
    ph_worker_attach(worker, &PLUGIN_WORKER, &instance->plugin);
    if (!make.works_in_step)
        REQUIRE(pthread_create(&instance->worker_thread, NULL, do_work, instance) == 0);
    return instance;
}

static void instance_close(Instance *instance)
{
    Worker *worker = instance->plugin.worker;
    if (!worker->in_step) {
        POKE(instance->stopping, true);
        ph_worker_wake(worker);
        pthread_join(instance->worker_thread, NULL);
    }
    ph_lv2_free(instance->processor);
    ph_worker_free(worker);
    free(instance);
}

Pedal pedal_open(Kernel *kernel, uint32_t id, Make make, Dice *dice)
{
    static const uint8_t ROLES[PORTS] = {[PORT_GAIN] = ROLE_INPUT,
                                         [PORT_MISDEED] = ROLE_TRIGGER,
                                         [PORT_RUNS] = ROLE_OUTPUT,
                                         [PORT_TEMPO] = ROLE_BEATS_PER_MINUTE,
                                         [PORT_SPARE] = ROLE_INPUT};
    static const uint32_t STREAMS[STREAM_KINDS] = {[AUDIO_IN] = 1, [MIDI_IN] = 1, [AUDIO_OUT] = 1, [MIDI_OUT] = 1};
    Pedal pedal = {.make = make};
    pedal.memory = calloc(1, sizeof(NodeMemory) + (PORTS + EXTRA_SLOTS) * sizeof *pedal.memory->slots);
    REQUIRE(pedal.memory);
    pedal.memory->slots[PORTS + SLOT_CHANNEL].value = -1;
    pedal_set(&pedal, PORT_GAIN, 0.5F);
    pedal.node = ph_node_new(kernel, id, pedal.memory, ROLES, PORTS, STREAMS, SAMPLE_RATE, false);
    REQUIRE(pedal.node);
    pedal.instance = instance_open(pedal.node, make, dice);
    ph_node_resume(pedal.node);
    return pedal;
}

void pedal_close(Pedal *pedal)
{
    /* The guard would pass a crash in the kernel off as the plugin's. */
    REQUIRE(ph_node_fault(pedal->node) == 0);
    instance_close(pedal->instance);
    ph_node_free(pedal->node);
    free(pedal->memory);
}

void pedal_set(Pedal *pedal, uint32_t slot, float value)
{
    atomic_store_explicit(&pedal->memory->slots[slot].value, value, memory_order_release);
    atomic_fetch_add(&pedal->memory->serial, 1);
}

void pedal_pause(Pedal *pedal)
{
    AWAIT(ph_node_try_pause(pedal->node));
}

void pedal_renew(Pedal *pedal, Dice *dice)
{
    Instance *old = pedal->instance;
    pedal_pause(pedal);
    pedal->instance = instance_open(pedal->node, pedal->make, dice);
    ph_node_set_fault(pedal->node, 0);
    ph_node_resume(pedal->node);
    instance_close(old);
}

void pedal_send_letter(Pedal *pedal)
{
    Instance *instance = pedal->instance;
    if (instance->letters_sent - PEEK(instance->plugin.letters_answered) == MAX_LETTERS_UNDER_WAY)
        return;
    const Letter letter = letter_numbered(++instance->letters_sent);
    REQUIRE(ph_lv2_send(instance->processor, &letter, letter_size(letter.number)));
}
