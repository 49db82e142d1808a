#include "queue_stress.h"

#include <pthread.h>
#include <sched.h>
#include <stdlib.h>

#include "queue.h"

enum { PRODUCERS = 3, QUEUE_BYTES = 256, MAX_WORDS = 12, STRESS_NS = 200000000 };

/* One producer thread. Each of its records holds its index in the first word, and the record's number in all others. */
typedef struct {
    Queue *queue;
    uint32_t index;
    Random rng;
    pthread_t thread;
    uint32_t sent, refused;
} Producer;

static atomic_uint finished;

static void *produce(void *argument)
{
    Producer *producer = argument;
    for (const uint64_t end = now_ns() + STRESS_NS; now_ns() < end || producer->sent < QUEUE_BYTES;) {
        uint32_t record[MAX_WORDS] = {producer->index};
        const uint32_t words = 2 + random_below(&producer->rng, MAX_WORDS - 1);
        for (uint32_t i = 1; i < words; i++)
            record[i] = producer->sent;
        if (queue_push(producer->queue, record, words * sizeof *record)) {
            producer->sent++;
        } else {
            producer->refused++;
            sched_yield();
        }
    }
    INCREMENT(finished);
    return NULL;
}

static void drain(Queue *queue, uint32_t *received)
{
    uint32_t size;
    for (const uint32_t *record; (record = queue_peek(queue, &size)); queue_release(queue)) {
        REQUIRE(size >= 2 * sizeof *record && record[0] < PRODUCERS);
        for (uint32_t i = 1; i < size / sizeof *record; i++)
            REQUIRE(record[i] == received[record[0]]);
        received[record[0]]++;
    }
}

void queue_stress(Random *rng)
{
    Queue *queue = queue_new(QUEUE_BYTES);
    REQUIRE(queue);
    Producer producers[PRODUCERS];
    uint32_t received[PRODUCERS] = {0};
    for (uint32_t i = 0; i < PRODUCERS; i++) {
        producers[i] = (Producer){.queue = queue, .index = i, .rng = {random_bits(rng)}};
        REQUIRE(pthread_create(&producers[i].thread, NULL, produce, &producers[i]) == 0);
    }
    for (; LOAD(finished) < PRODUCERS; sched_yield())
        drain(queue, received);
    uint32_t refused = 0;
    for (uint32_t i = 0; i < PRODUCERS; i++) {
        pthread_join(producers[i].thread, NULL);
        drain(queue, received);
        REQUIRE(received[i] == producers[i].sent);
        refused += producers[i].refused;
    }
    REQUIRE(queue_is_empty(queue) && queue_drops(queue) == refused);
    free(queue);
}
