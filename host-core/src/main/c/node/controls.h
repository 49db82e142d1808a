/* Passes control values between Java and a plugin.
 *
 * Java writes into shared memory at any time. The plugin reads a private copy, which changes only between runs. */
#pragma once

#include "kernel.h"
#include "position.h"

enum { RUN_TIMES = 1024 };

/* One control value in shared memory. NodeMemory.java mirrors the layout. */
typedef struct {
    _Atomic float value;
    /* Java sets this if it wants to be told when this output changes, or to keep direct mappings from this input. */
    atomic_uint watched;
} Slot;

/* The values and counters that a node shares with Java. Java owns the memory, and NodeMemory.java mirrors the
 * layout. */
typedef struct NodeMemory {
    atomic_uint serial;          /* Java increments this after it writes a value. */
    atomic_uint outputs_pending; /* This is 1 from a MESSAGE_OUTPUTS until Java reads the outputs. */
    atomic_uint runs;
    atomic_uint longest_run_ns;
    atomic_uint bad_blocks;          /* Counts output blocks with NaN or infinity. */
    atomic_uint bad_events;          /* Counts malformed event buffers. */
    atomic_uint suppressed_messages; /* Counts messages that exceeded a rate limit. */
    atomic_uint midi_events;         /* Counts MIDI events given to the plugin. */
    atomic_uint run_ns[RUN_TIMES];   /* Holds the durations of the latest runs, as a ring. */
    Slot slots[];                    /* Holds one slot per port, then the extra slots. */
} NodeMemory;

/* The host's own controls, whose slots follow those of the ports. Node.java mirrors this. */
typedef enum { SLOT_BYPASS, SLOT_BYPASS_MODE, SLOT_CHANNEL, SLOT_MIX, SLOT_LEVEL, SLOT_SHARE, EXTRA_SLOTS } ExtraSlot;

/* What the kernel does with a port's value. SlotRole.java mirrors this. */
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

/* The values that wait for their block to reach a later stage of a pipeline. */
typedef struct {
    float *rows;                 /* Holds a ring of rows with one value per slot, which is NaN if it has not changed. */
    uint32_t blocks[MAX_STAGES]; /* Each row applies from this block on. */
    uint32_t first, count;
} ControlQueue;

typedef struct {
    NodeMemory *memory;
    uint32_t port_count;
    uint8_t *roles;
    float *live; /* The plugin's control ports point to these values. */
    float *staged;
    float *defaults; /* A trigger returns to this value after it has fired. */
    SlotList inputs;
    SlotList outputs;
    SlotList driven; /* Lists the triggers and the inputs that the host writes. */
    ControlQueue queue;
    uint32_t staged_serial;
    uint32_t live_serial;
    bool wants_position;
    bool unheard; /* The plugin is being run faster than real time, so its freewheel port is on. */
} Controls;

/* Sets up the controls from the default values in `memory`, or frees them. Audio threads must not call these two. */
bool controls_init(Controls *controls, NodeMemory *memory, const uint8_t *roles, uint32_t port_count);
void controls_destroy(Controls *controls);

/* controls_stage reads Java's values, and controls_commit gives them to the plugin. The steps are separate so that a
 * batch that was read half written can be left for the next cycle. */
void controls_stage(Controls *controls);
void controls_commit(Controls *controls);

/* Gives the plugin only the staged value of one slot, which may be -1, and those of the host's own controls. The rest
 * stay pending for a later controls_commit. */
void controls_commit_bypass(Controls *controls, int32_t slot);

/* These two are like the commits, but the values wait until controls_apply_queued is called for `block` or a later
 * one. A commit applies all that waits. */
void controls_queue(Controls *controls, uint32_t block);
void controls_queue_bypass(Controls *controls, uint32_t block, int32_t slot);
void controls_apply_queued(Controls *controls, uint32_t block);

/* Writes the inputs that the host drives, such as the tempo, and resets the shared values of triggers that have
 * fired. */
void controls_before_run(Controls *controls, const Kernel *kernel, const Position *position);

void controls_reset_triggers(Controls *controls);

/* Copies the outputs to shared memory and resets the triggers. Returns true if Java must be told that a watched
 * output has changed. */
bool controls_after_run(Controls *controls);

/* Sets an input in shared memory, as Java would. Any thread may call it. */
void controls_request(Controls *controls, uint32_t slot, float value);

static inline float controls_shared_value(const Controls *controls, uint32_t slot)
{
    return atomic_load_explicit(&controls->memory->slots[slot].value, memory_order_relaxed);
}
