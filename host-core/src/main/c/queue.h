/* A bounded queue of variable-size records: any number of producers, one consumer, no locks.
 * A record of up to half the capacity always fits into an empty queue. */
#pragma once

#include "base.h"

typedef struct Queue Queue;

/* Rounds the capacity up to a power of two. Release with free(). Not for audio threads. */
Queue *queue_new(uint32_t capacity);

/* Claims room for a record, or counts a drop and returns NULL. The consumer sees it after queue_commit. */
void *queue_reserve(Queue *queue, uint32_t size);
void queue_commit(void *record, uint32_t size);
bool queue_push(Queue *queue, const void *data, uint32_t size);

/* The oldest record, or NULL. It stays valid until queue_release. Consumer only. */
const void *queue_peek(Queue *queue, uint32_t *size);
void queue_release(Queue *queue);

/* Any thread. A record that is being consumed still counts. */
bool queue_is_empty(Queue *queue);
uint32_t queue_drops(Queue *queue);
