/* The memory through which the host runs a plugin in another process. The host's side is proxy.c, and the plugin's side
 * is block_runner.c. The plugin can write anything into it at any time, so the host checks what it reads, and reads it
 * once. */
#pragma once

#include <linux/futex.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "node/node.h"

/* The plugin's process has one thread for the blocks that have a deadline, and one without real-time priority for the
 * others, which come faster than real time. */
typedef enum { LANE_REAL_TIME, LANE_OTHER, LANES } Lane;

/* Each lane has a futex that holds its thread's id. The host adds TURN_REQUESTED, and the thread takes that away when
 * the block is done. The futex is a robust one, so Linux sets TURN_DEAD and wakes the host when the thread dies. */
#define TURN_REQUESTED FUTEX_WAITERS
#define TURN_DEAD FUTEX_OWNER_DIED

typedef struct {
    atomic_uint turns[LANES];

    /* The host writes these before a request. */
    uint32_t frames;
    bool in_cycle;
    bool has_position;
    Position position;

    /* The plugin's process writes these. The plugin is idle while the first two are equal. */
    atomic_uint disturbances;
    atomic_uint idle_after;
    atomic_int fault;
    atomic_uint bad_events, suppressed_messages;

    /* Holds one value per port, in both directions. One buffer per stream follows. */
    _Atomic float values[];
} Exchange;

/* Returns the size of a node's exchange. Unless `exchange` is NULL, it also points `buffers` at each stream's buffer.
 */
static inline size_t exchange_lay_out(const Node *node, uint32_t max_frames, Exchange *exchange, void **buffers)
{
    size_t size = sizeof(Exchange) + node->controls.port_count * sizeof(float);
    for (uint32_t stream = 0; stream < node->first[STREAM_KINDS]; stream++) {
        size = (size + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
        if (exchange)
            buffers[stream] = (uint8_t *)exchange + size;
        size += node_stream_is_midi(node, stream) ? sizeof(MidiBuffer) : max_frames * sizeof(float);
    }
    return size;
}

static inline void turn_wake(atomic_uint *turn)
{
    syscall(SYS_futex, turn, FUTEX_WAKE, 1, NULL, NULL, 0);
}

/* Sleeps while a turn has this value, until `deadline_ns` at most, or without a limit if that is 0. It may return
 * early. */
static inline void turn_wait(atomic_uint *turn, unsigned value, uint64_t deadline_ns)
{
    const struct timespec deadline = {(time_t)(deadline_ns / 1000000000U), (long)(deadline_ns % 1000000000U)};
    syscall(SYS_futex, turn, FUTEX_WAIT_BITSET, value, deadline_ns ? &deadline : NULL, NULL, FUTEX_BITSET_MATCH_ANY);
}
