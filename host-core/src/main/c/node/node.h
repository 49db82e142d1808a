/* A node runs one plugin for one cycle on the buffers that it is given. It knows neither JACK nor any plugin format. */
#pragma once

#include "midi_buffer.h"
#include "node/bypass.h"
#include "node/controls.h"
#include "node/processor.h"

/* The bits of a node's gate, which decides which thread may call the plugin. The audio thread takes the gate only if
 * no bit is set, and never waits for it. */
enum { GATE_RUNNING = 1, GATE_PAUSED = 2 };

/* The kinds of message that a node may send only a limited number of times per second. */
typedef enum { LIMIT_LOG, LIMIT_CHANGES, LIMIT_BAD_SAMPLES, RATE_LIMITS } RateLimit;

typedef struct {
    /* These fields do not change after creation. */
    Kernel *kernel;
    uint32_t id;
    bool live; /* A live node runs even while processing is off. */
    /* Holds the index of the first stream of each kind. The last entry is the number of streams. */
    uint32_t first[STREAM_KINDS + 1];

    atomic_uint gate;
    atomic_int fault; /* While this fault code is not 0, the plugin is not called and the dry signal passes. */
    struct {
        atomic_uint second, used;
    } rate_limits[RATE_LIMITS];
    atomic_bool wants_position;
    atomic_bool missed_input; /* This is set when MIDI, perhaps a note off, has not reached the plugin. */
    Queue *host_midi;         /* Holds MIDI from Java. It is NULL without MIDI inputs. */

    /* Only the thread that holds the gate may use these fields. */
    Processor *processor;
    Controls controls;
    void **block_buffers;
    /* Holds one block per audio input, for the signal that the bypass sends to the plugin. */
    float *send_buffers;
    /* Holds one buffer per MIDI input, for when events are added or removed. It is NULL without MIDI inputs. */
    MidiBuffer *filtered_midi;
    Position position; /* The plugin was last given this position. */
    bool position_known;

    /* Only the audio thread uses these fields. */
    void **buffers; /* The plan sets one buffer per stream in each cycle. */
    Bypass bypass;
    int channel; /* The last cycle let only this MIDI channel through, or all if it is -1. */
    bool entered;
    bool notes_ended; /* All Notes Off has been sent since the bypass was engaged. */
    bool sound_ended; /* All Sound Off has been sent since the bypass was engaged. */
} Node;

/* Whether a modulated control takes any value, whole numbers, or only its two ends. Modulator.java mirrors this. */
typedef enum { MODULATE_SMOOTH, MODULATE_WHOLE, MODULATE_SWITCH } ModulatorShape;

/* Makes a control follow the first sample of each cycle of a CV signal. */
typedef struct {
    uint32_t slot;
    float low, high; /* These are the bounds of the CV signal. */
    float at_low, at_high;
    ModulatorShape shape;
    float last; /* The audio thread keeps the value that it last set here. */
    bool unreported;
} Modulator;

static inline uint32_t node_streams(const Node *node, StreamKind kind)
{
    return node->first[kind + 1] - node->first[kind];
}

/* A cycle calls these four in order. node_enter takes the gate and stages Java's values. node_commit applies them,
 * and is skipped if Java was in the middle of a batch. node_modulate is called once per modulator. node_run runs the
 * plugin and releases the gate. */
void node_enter(Node *node);
void node_commit(Node *node);
void node_modulate(Node *node, Modulator *modulator, float sample);
void node_run(Node *node, uint32_t frames, const Position *position);

/* Runs the plugin on block_buffers, and updates its controls before and after. The caller must hold the gate. */
void node_run_block(Node *node, uint32_t offset, uint32_t frames, const Position *position, bool send_position);

/* Sets a control input for this run and later ones, and tells Java. The caller must hold the gate. */
void node_set_control(Node *node, uint32_t slot, float value);

/* Clears each MIDI output at the start of a cycle. If the node is a bypassed MIDI effect, it copies the input
 * through. */
void node_prepare_midi_outputs(Node *node, bool bypassed, bool switched);

/* Sets the MIDI entries of block_buffers for this cycle. */
void node_route_midi(Node *node);
void node_drop_host_midi(Node *node);

/* Counts a message against its rate limit, and returns whether it may be sent. */
bool node_may_send(Node *node, RateLimit kind);
void node_fault(Node *node, int fault);
void node_bad_samples(Node *node);

/* Both Java and the C tests call these entry points. They are documented where they are defined. */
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
