/* A node runs one plugin for one cycle on the buffers that it is given. It knows neither JACK nor any plugin format. */
#pragma once

#include "fatal.h"
#include "held_notes.h"
#include "node/blend.h"
#include "node/bypass.h"
#include "node/controls.h"
#include "node/processor.h"

/* The bits of a node's gate, which decides which thread may call the plugin. The audio thread takes the gate only if
 * no bit is set, and never waits for it. */
enum { GATE_RUNNING = 1, GATE_PAUSED = 2 };

/* The kinds of message that a node may send only a limited number of times per second. */
typedef enum { LIMIT_LOG, LIMIT_CHANGES, LIMIT_BAD_SAMPLES, LIMIT_BAD_INPUT, RATE_LIMITS } RateLimit;

/* What Java, or a lost event, asks the next cycle to release. */
enum { RELEASE_INPUTS = 1, RELEASE_OUTPUTS = 2, PANIC_INPUTS = 4, PANIC_OUTPUTS = 8 };

/* One of a node's MIDI inputs. */
typedef struct {
    HeldNotes held;      /* Tracks what the plugin has received. */
    MidiBuffer backlog;  /* Holds the events that came during a pause, and those from Java, until the next run. */
    MidiBuffer filtered; /* Holds this cycle's events, if any were added or removed. */
} NodeMidiInput;

/* The fade before a pause. */
typedef struct {
    atomic_uint request; /* Java increments this before a pause and after it, so it is odd while one is wanted. */
    atomic_uint faded;   /* Holds the last request for which the fade is complete. */

    /* The audio thread compares the plugin's output with its input before the fade, to match the dry level. */
    uint32_t measured_frames;
    float dry_energy, wet_energy;
} Pause;

typedef struct { /* These fields do not change after creation. */
    Kernel *kernel;
    uint32_t id;
    bool live; /* A live node runs even while processing is off. */
    /* Holds the index of the first stream of each kind. The last entry is the number of streams. */
    uint32_t first[STREAM_KINDS + 1];
    int32_t *dry_inputs; /* Holds the audio input that each audio output passes when it is dry, or -1. */
    Suspect suspect;
    uint32_t sample_rate;

    atomic_uint gate;
    atomic_int fault; /* While this fault code is not 0, the plugin is not called and the dry signal passes. */
    struct {
        atomic_uint second, used;
    } rate_limits[RATE_LIMITS];
    atomic_bool wants_position;
    atomic_uint releases; /* Holds RELEASE and PANIC bits. */
    Pause pause;

    /* Until this time, new control values wait for the plugin to become idle. It is 0 if they do not. */
    _Atomic uint64_t defer_until_ns;
    atomic_int enabled_slot; /* This port, or -1, is the plugin's own bypass switch, which never waits. */

    Queue *host_midi;                                        /* Holds MIDI from Java. It is NULL without MIDI inputs. */
    _Atomic uint64_t host_midi_sent, host_midi_before_panic; /* These and the next count its messages. */
    uint64_t host_midi_taken;

    /* Only the thread that holds the gate may use these fields. */
    Processor *_Atomic processor; /* Other threads may compare this pointer. */
    Controls controls;
    void **block_buffers;
    float *spare_buffers; /* Holds one block per stream, for inputs that are faded or cleaned, and for unheard runs. */
    uint32_t bad_frames;  /* Counts the frames since the plugin's last finite block. */
    Position position;    /* The plugin was last given this position. */
    bool position_known;
    bool bypassed_by_fault;

    /* Only the audio thread uses these fields. */
    void **buffers; /* The plan sets one buffer per stream in each cycle. */
    Bypass bypass;
    Blend blend;
    SmoothGain share;
    bool share_known;
    NodeMidiInput *midi_inputs; /* This is NULL without MIDI inputs. */
    HeldNotes *midi_outputs;    /* Tracks what each MIDI output has sent. */
    int channel;                /* The last cycle let only this MIDI channel through, or all if it is -1. */
    uint32_t blocks;            /* Counts the blocks that have come in. */
    uint32_t pending; /* Counts the newest of those that have yet to be run. Only in a pipeline can it exceed 1. */
    bool entered;
    bool deferred;    /* The control values wait in this cycle. */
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

static inline bool node_stream_is_midi(const Node *node, uint32_t stream)
{
    return stream >= node->first[MIDI_OUT] || (stream >= node->first[MIDI_IN] && stream < node->first[AUDIO_OUT]);
}

static inline float *node_spare_buffer(const Node *node, uint32_t stream)
{
    return node->spare_buffers + (size_t)stream * node->processor->max_frames;
}

/* Returns whether the block of this age is the next that the node must run. */
static inline bool node_is_due(const Node *node, uint32_t age)
{
    return node->pending == age + 1;
}

/* A cycle calls these five in order. node_enter announces a block, gives up any that are older than `oldest`, takes the
 * gate and stages Java's values. node_commit applies them from that block on, and is skipped if Java was in the middle
 * of a batch. node_modulate is called once per modulator, and node_run runs the plugin on its next block; in a pipeline
 * a cycle may call these two for several blocks, or for none. node_leave releases the gate. */
void node_enter(Node *node, uint32_t oldest);
void node_commit(Node *node);
void node_modulate(Node *node, Modulator *modulator, float sample);
void node_run(Node *node, uint32_t frames, const Position *position);
void node_leave(Node *node);

/* Runs the plugin on block_buffers, and updates its controls before and after. The caller must hold the gate. */
void node_run_block(Node *node, uint32_t offset, uint32_t frames, const Position *position, bool send_position);

/* Sets a control input for this run and later ones, and tells Java. The caller must hold the gate. */
void node_set_control(Node *node, uint32_t slot, float value);

/* Runs the plugin on one block of the cycle's audio, through the bypass, and keeps NaN and infinity from spreading. */
void node_process_audio(Node *node, uint32_t offset, uint32_t frames, const Position *position, bool send_position);

/* Fills the audio and CV outputs without the plugin: with the dry signal at `level`, or with silence. */
void node_pass_dry(Node *node, uint32_t frames, float level);

/* Starts each MIDI output of a cycle with the releases that are due. `switched` says that the bypass has just been
 * switched. If the node is a bypassed MIDI effect, it also copies the input through. */
void node_prepare_midi_outputs(Node *node, bool bypassed, bool switched);

/* Tracks what the MIDI outputs hold at the end of a cycle. */
void node_track_midi_outputs(Node *node);

/* Sets the MIDI entries of block_buffers for this cycle. */
void node_route_midi(Node *node);

/* Deals with the MIDI of a cycle in which the plugin does not run. It is kept for the next run if `keep` is set.
 * Otherwise it is dropped, and the next run starts by releasing what is held. */
void node_skip_midi(Node *node, bool keep);

/* Counts a message against its rate limit, and returns whether it may be sent. */
bool node_may_send(Node *node, RateLimit kind);
void node_fault(Node *node, int fault);

/* Reports a block with NaN or infinity, which came to the plugin if `in_input` is set, and otherwise from it. */
void node_bad_samples(Node *node, bool in_input);

/* Both Java and the C tests call these entry points. They are documented where they are defined. */
PH_API Node *ph_node_new(Kernel *kernel, uint32_t id, NodeMemory *memory, const uint8_t *roles, uint32_t port_count,
                         const uint32_t *streams_by_kind, const int32_t *dry_inputs, float sample_rate, int live);
PH_API void ph_node_free(Node *node);
PH_API int ph_node_try_pause(Node *node);
PH_API void ph_node_resume(Node *node);
PH_API void ph_node_panic(Node *node);
PH_API void ph_node_release_notes(Node *node);
PH_API void ph_node_toggle_fade(Node *node);
PH_API int ph_node_is_faded(Node *node);
PH_API void ph_node_defer_controls(Node *node, int32_t enabled_slot, uint32_t timeout_ms);
PH_API int ph_node_set_processor(Node *node, Processor *processor);
PH_API int ph_node_set_latency(Node *node, uint32_t frames);
PH_API int ph_node_fault(Node *node);
PH_API void ph_node_set_fault(Node *node, int fault);
PH_API void ph_node_run_empty(Node *node);
PH_API void ph_node_run_unheard(Node *node, uint32_t frames, const float *levels, float *lowest, float *highest);
PH_API Modulator *ph_modulator_new(uint32_t slot, float low, float high, float at_low, float at_high, int shape);
