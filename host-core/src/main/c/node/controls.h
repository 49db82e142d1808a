/* Control values on their way between Java and a plugin.
 *
 * Java writes into shared memory at any time. The plugin reads a private copy that changes only between runs. */
#pragma once

#include "kernel.h"
#include "position.h"

enum { RUN_TIMES = 1024 };

/* One control value in shared memory. NodeMemory.java mirrors the layout. */
typedef struct {
    _Atomic float value;
    atomic_uint watched; /* nonzero if Java wants to be told when this output changes */
} Slot;

/* Memory that Java owns. Mirrored by NodeMemory.java. */
typedef struct {
    atomic_uint serial;          /* Java counts it up after each write of a value */
    atomic_uint outputs_pending; /* 1 from a MESSAGE_OUTPUTS until Java has looked */
    atomic_uint runs;
    atomic_uint longest_run_ns;
    atomic_uint bad_blocks;          /* with NaN or infinity */
    atomic_uint bad_events;          /* event buffers that were malformed */
    atomic_uint suppressed_messages; /* messages beyond the plugin's allowance */
    atomic_uint midi_events;         /* that the plugin has been given */
    atomic_uint run_ns[RUN_TIMES];   /* the latest runs, in a ring */
    Slot slots[];                    /* one per port, then the extra ones */
} NodeMemory;

/* The host's own controls, whose slots follow those of the ports. Node.java mirrors this. */
typedef enum { SLOT_BYPASS, SLOT_BYPASS_MODE, SLOT_CHANNEL, EXTRA_SLOTS } ExtraSlot;

/* Mirrored by SlotRole.java. */
typedef enum {
    ROLE_NONE,
    ROLE_INPUT,
    ROLE_OUTPUT,
    ROLE_TRIGGER,
    ROLE_FREEWHEEL,
    ROLE_BEATS_PER_MINUTE,
    ROLE_BEATS_PER_BAR,
    ROLE_SPEED,
} SlotRole;

typedef struct {
    uint32_t count;
    uint32_t *slots;
} SlotList;

typedef struct {
    NodeMemory *memory;
    uint32_t port_count;
    uint8_t *roles;
    float *live; /* what the plugin's ports point to */
    float *staged;
    float *defaults; /* where triggers fall back to */
    SlotList inputs;
    SlotList outputs;
    SlotList driven; /* triggers, and inputs that the host writes */
    uint32_t staged_serial;
    uint32_t live_serial;
    bool wants_position;
} Controls;

/* `memory` holds the default values. Not for audio threads. */
bool controls_init(Controls *controls, NodeMemory *memory, const uint8_t *roles, uint32_t port_count);
void controls_destroy(Controls *controls);

/* Taking over Java's values has two steps, so that a batch that was caught half written can be left for later. */
void controls_stage(Controls *controls);
void controls_commit(Controls *controls);

void controls_before_run(Controls *controls, const Kernel *kernel, const Position *position);

void controls_reset_triggers(Controls *controls);

/* Publishes the outputs and lets triggers fall back. True if Java is to be told of a watched output. */
bool controls_after_run(Controls *controls);

/* Sets an input as Java would. Any thread. */
void controls_request(Controls *controls, uint32_t slot, float value);

static inline float controls_shared_value(const Controls *controls, uint32_t slot)
{
    return atomic_load_explicit(&controls->memory->slots[slot].value, memory_order_relaxed);
}
