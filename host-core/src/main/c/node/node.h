/* A node runs one plugin for one cycle on buffers that it is handed. It knows neither JACK nor any plugin format. */
#pragma once

#include "midi_buffer.h"
#include "node/bypass.h"
#include "node/controls.h"
#include "node/processor.h"

/* Bits of the gate. The audio thread enters only through an open gate, and never waits for it. */
enum { GATE_RUNNING = 1, GATE_PAUSED = 2 };

typedef enum { LIMIT_LOG, LIMIT_CHANGES, LIMIT_BAD_SAMPLES, RATE_LIMITS } RateLimit;

typedef struct {
    /* Fixed at creation. */
    Kernel *kernel;
    uint32_t id;
    bool live;                        /* runs even while processing is off */
    uint32_t first[STREAM_KINDS + 1]; /* where each kind starts among the streams; the last is their number */

    atomic_uint gate;
    atomic_int fault; /* 0, or why the plugin is not to be called; the dry signal then passes */
    struct {
        atomic_uint second, used;
    } rate_limits[RATE_LIMITS];
    atomic_bool wants_position;
    atomic_bool missed_input; /* MIDI has not reached the plugin, perhaps a note off */
    Queue *host_midi;         /* MIDI from Java; NULL without MIDI inputs */

    /* Whoever holds the gate. */
    Processor *processor;
    Controls controls;
    void **block_buffers;
    float *send_buffers;       /* a block of what the plugin hears while it is bypassed, per audio input */
    MidiBuffer *filtered_midi; /* per MIDI input, for when the plugin is not to hear just that; NULL without any */
    Position position;         /* the last one that it was told */
    bool position_known;

    /* Audio thread. */
    void **buffers; /* this cycle's, one per stream; the plan fills them in */
    Bypass bypass;
    int channel; /* the one that was let through last; -1 for all */
    bool entered;
    bool notes_ended; /* since the bypass was engaged */
    bool sound_ended; /* likewise */
} Node;

/* Whether a modulated control takes any value, whole numbers, or only its two ends. Modulator.java mirrors this. */
typedef enum { MODULATE_SMOOTH, MODULATE_WHOLE, MODULATE_SWITCH } ModulatorShape;

/* A control that follows the first sample of a CV input. */
typedef struct {
    uint32_t slot;
    float low, high; /* of the source */
    float at_low, at_high;
    ModulatorShape shape;
    float last; /* audio thread */
    bool unreported;
} Modulator;

static inline uint32_t node_streams(const Node *node, StreamKind kind)
{
    return node->first[kind + 1] - node->first[kind];
}

/* A cycle is node_enter, node_commit unless a batch was torn, any node_modulate, and node_run, which leaves the gate.
 */
void node_enter(Node *node);
void node_commit(Node *node);
void node_modulate(Node *node, Modulator *modulator, float sample);
void node_run(Node *node, uint32_t frames, const Position *position);

/* Runs the plugin on block_buffers and serves its controls. The caller holds the gate. */
void node_run_block(Node *node, uint32_t offset, uint32_t frames, const Position *position, bool send_position);

/* Sets an input for this run and those after it, and tells Java. The caller holds the gate. */
void node_set_control(Node *node, uint32_t slot, float value);

/* Starts each MIDI output afresh. */
void node_prepare_midi_outputs(Node *node, bool bypassed, bool switched);

/* Fills in the MIDI buffers among block_buffers. */
void node_route_midi(Node *node);
void node_drop_host_midi(Node *node);

/* Whether the plugin has not used up this second's allowance of such messages. */
bool node_may_send(Node *node, RateLimit kind);
void node_fault(Node *node, int fault);
void node_bad_samples(Node *node);

/* The entry points that the C tests call as well as Java. Their comments are at their definitions. */
PH_API Node *ph_node_new(Kernel *kernel, uint32_t id, NodeMemory *memory, const uint8_t *roles, uint32_t port_count,
                         const uint32_t *streams_by_kind, float sample_rate, int live);
PH_API void ph_node_free(Node *node);
PH_API int ph_node_try_pause(Node *node);
PH_API void ph_node_resume(Node *node);
PH_API void ph_node_end_notes(Node *node);
PH_API int ph_node_set_processor(Node *node, Processor *processor);
PH_API int ph_node_fault(Node *node);
PH_API void ph_node_set_fault(Node *node, int fault);
PH_API void ph_node_run_empty(Node *node);
PH_API Modulator *ph_modulator_new(uint32_t slot, float low, float high, float at_low, float at_high, int shape);
