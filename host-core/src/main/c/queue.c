#include "queue.h"

/* A record is an 8-byte header and a body that is padded to 8 bytes. The header must be 0 until the record is
 * committed, so the consumer zeroes each record after reading it. */
enum { HEADER = 8, COMMITTED = 1 << 30, FILLER = 1 << 29, SIZE_BITS = FILLER - 1 };

struct Queue {
    _Alignas(CACHE_LINE) _Atomic uint64_t tail;
    atomic_uint drops;
    uint32_t capacity;
    _Alignas(CACHE_LINE) _Atomic uint64_t head;
    _Alignas(CACHE_LINE) uint8_t bytes[];
};

Queue *queue_new(uint32_t capacity)
{
    uint32_t rounded = CACHE_LINE;
    while (rounded < capacity)
        rounded *= 2;
    Queue *queue = resident_alloc(sizeof(Queue) + rounded);
    if (queue)
        queue->capacity = rounded;
    return queue;
}

static uint8_t *place(Queue *queue, uint64_t position)
{
    return queue->bytes + (position & (queue->capacity - 1));
}

static atomic_uint *header_at(uint8_t *start)
{
    return (atomic_uint *)(void *)start;
}

static void *drop(Queue *queue)
{
    atomic_fetch_add_explicit(&queue->drops, 1, memory_order_relaxed);
    return NULL;
}

void *queue_reserve(Queue *queue, uint32_t size)
{
    if (size > queue->capacity / 2 - HEADER)
        return drop(queue);
    const uint32_t length = HEADER + pad8(size);
    for (;;) {
        const uint64_t head = atomic_load_explicit(&queue->head, memory_order_acquire);
        uint64_t tail = atomic_load_explicit(&queue->tail, memory_order_relaxed);
        const uint32_t to_end = queue->capacity - (uint32_t)(tail & (queue->capacity - 1));
        const uint32_t filler = length > to_end ? to_end : 0; /* A record never wraps around the end. */
        if (tail + filler + length - head > queue->capacity) {
            if (atomic_load(&queue->head) == head)
                return drop(queue);
            continue; /* The consumer has made room since `head` was read. */
        }
        if (!atomic_compare_exchange_weak(&queue->tail, &tail, tail + filler + length))
            continue;
        if (filler)
            atomic_store_explicit(header_at(place(queue, tail)), COMMITTED | FILLER | (filler - HEADER),
                                  memory_order_release);
        return place(queue, tail + filler) + HEADER;
    }
}

void queue_commit(void *record, uint32_t size)
{
    atomic_store_explicit(header_at((uint8_t *)record - HEADER), COMMITTED | size, memory_order_release);
}

bool queue_push(Queue *queue, const void *data, uint32_t size)
{
    void *record = queue_reserve(queue, size);
    if (!record)
        return false;
    if (size > 0)
        memcpy(record, data, size);
    queue_commit(record, size);
    return true;
}

const void *queue_peek(Queue *queue, uint32_t *size)
{
    for (;;) {
        uint8_t *start = place(queue, atomic_load_explicit(&queue->head, memory_order_relaxed));
        const uint32_t header = atomic_load_explicit(header_at(start), memory_order_acquire);
        if (!header)
            return NULL;
        if (!(header & FILLER)) {
            *size = header & SIZE_BITS;
            return start + HEADER;
        }
        queue_release(queue);
    }
}

void queue_release(Queue *queue)
{
    const uint64_t head = atomic_load_explicit(&queue->head, memory_order_relaxed);
    uint8_t *start = place(queue, head);
    const uint32_t length = HEADER + pad8(atomic_load_explicit(header_at(start), memory_order_relaxed) & SIZE_BITS);
    memset(start, 0, length);
    atomic_store_explicit(&queue->head, head + length, memory_order_release);
}

bool queue_is_empty(Queue *queue)
{
    return atomic_load(&queue->head) == atomic_load(&queue->tail);
}

uint32_t queue_drops(Queue *queue)
{
    return atomic_load(&queue->drops);
}
