/* A bounded lock-free queue of variable-size records, for any number of producers and one consumer. A record of up
 * to half the capacity always fits into an empty queue. */
#pragma once

#include "base.h"

typedef struct Queue Queue;

/* Creates a queue, and rounds its capacity up to a power of two. Release it with free(). Audio threads must not call
 * it. */
Queue *queue_new(uint32_t capacity);

/* Reserves room for a record. If the queue is full, it counts a drop and returns NULL. The consumer sees the record
 * after queue_commit. */
void *queue_reserve(Queue *queue, uint32_t size);
void queue_commit(void *record, uint32_t size);
bool queue_push(Queue *queue, const void *data, uint32_t size);

/* Returns the oldest record, or NULL. The record stays valid until queue_release. Only the consumer may call these
 * two. */
const void *queue_peek(Queue *queue, uint32_t *size);
void queue_release(Queue *queue);

/* Any thread may call these two. A queue is not empty until the consumer has released its last record. */
bool queue_is_empty(Queue *queue);
uint32_t queue_drops(Queue *queue);
