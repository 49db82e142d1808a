#include "isolation/proxy.h"

#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "guard.h"

/* How long a block without a deadline may take: one that nobody hears, and one of a render or of freewheeling. */
static const uint64_t UNHEARD_LIMIT_NS = 1000000000U, RENDER_LIMIT_NS = 10000000000U;

/* A long wait is cut into slices, so that it notices what Java has found out. */
static const uint64_t WAIT_SLICE_NS = 20000000U;

/* A quick plugin is waited for without sleeping, for this long, because waking up would take longer than its run. */
static const uint64_t SPIN_NS = 30000;

enum { NO_LANE = -1 };

struct Proxy {
    Processor processor;
    Node *node;
    int file;
    size_t size;
    Exchange *exchange;
    atomic_int process; /* This is the id of the plugin's process, or 0. */
    atomic_int fault;
    atomic_uint late_blocks;

    int pending;          /* This lane has a request that has not been answered, or is NO_LANE. */
    bool is_quick;        /* The last block came back during the spin, or would probably have. */
    uint32_t late_frames; /* Grows with each late block and shrinks with each other one. */
    uint32_t bad_events, suppressed_messages;
    float *sent;           /* Holds the values of the last request. */
    float *held_triggers;  /* Holds the triggers that fired in blocks that were not sent, or NaN. */
    MidiBuffer *held_midi; /* Holds the events of blocks that were not sent, for each MIDI input. */
    void *buffers[];
};

/* Returns whether this is the first fault, which is the one that counts. */
static bool set_fault(Proxy *self, int fault)
{
    int none = 0;
    return atomic_compare_exchange_strong(&self->fault, &none, fault);
}

/* Adds a block's events to those that wait for the next request. A note off may be among those that do not fit. */
static void hold_midi(Proxy *self, const Block *block, bool keeps_times)
{
    for (uint32_t i = 0; i < node_streams(self->node, MIDI_IN); i++) {
        const MidiBuffer *input = block->buffers[self->node->first[MIDI_IN] + i];
        const MidiEvent *event;
        for (uint32_t at = 0; input && (event = midi_at(input, at)); at += midi_span(event))
            if (block_holds(block, event->frame) &&
                !midi_append(&self->held_midi[i], keeps_times ? event->frame - block->offset : 0, event->bytes,
                             event->size))
                self->node->releases |= RELEASE_INPUTS;
    }
}

/* Keeps what a block brings for a plugin that is still busy with an earlier one. */
static void hold_back(Proxy *self, const Block *block)
{
    const Controls *controls = &self->node->controls;
    hold_midi(self, block, false);
    for (uint32_t i = 0; i < controls->driven.count; i++) {
        const uint32_t slot = controls->driven.slots[i];
        if (controls->roles[slot] == ROLE_TRIGGER && controls->live[slot] != controls->defaults[slot])
            self->held_triggers[slot] = controls->live[slot];
    }
    self->node->position_known = false;
}

static void write_request(Proxy *self, const Block *block)
{
    const Node *node = self->node;
    Exchange *exchange = self->exchange;
    exchange->frames = block->frames;
    exchange->in_cycle = block->frames > 0 && !node->controls.unheard;
    exchange->has_position = block->position != NULL;
    if (block->position)
        exchange->position = *block->position;
    for (uint32_t slot = 0; slot < node->controls.port_count; slot++) {
        self->sent[slot] = isnan(self->held_triggers[slot]) ? node->controls.live[slot] : self->held_triggers[slot];
        self->held_triggers[slot] = NAN;
        atomic_store_explicit(&exchange->values[slot], self->sent[slot], memory_order_relaxed);
    }
    for (uint32_t stream = 0; stream < node->first[MIDI_IN]; stream++)
        dsp_copy(self->buffers[stream], block->buffers[stream], block->frames);
    hold_midi(self, block, true);
    for (uint32_t i = 0; i < node_streams(node, MIDI_IN); i++) {
        MidiBuffer *held = &self->held_midi[i];
        memcpy(self->buffers[node->first[MIDI_IN] + i], held, offsetof(MidiBuffer, events) + held->used);
        midi_clear(held);
    }
}

static void send_request(Proxy *self, Lane lane)
{
    atomic_fetch_or(&self->exchange->turns[lane], TURN_REQUESTED);
    turn_wake(&self->exchange->turns[lane]);
    self->pending = (int)lane;
}

/* Waits for the answer to the pending request, and returns whether it has come by `deadline_ns`. */
static bool await_reply(Proxy *self, uint64_t deadline_ns)
{
    atomic_uint *turn = &self->exchange->turns[self->pending];
    while (!self->fault) {
        const unsigned value = *turn;
        if (value & TURN_DEAD) {
            set_fault(self, FAULT_PROCESS_ENDED);
        } else if (!(value & TURN_REQUESTED)) {
            self->pending = NO_LANE;
            return true;
        } else {
            const uint64_t now = now_ns();
            if (now >= deadline_ns)
                return false;
            turn_wait(turn, value, deadline_ns - now < WAIT_SLICE_NS ? deadline_ns : now + WAIT_SLICE_NS);
        }
    }
    return false;
}

/* Passes the events of one MIDI output on, up to the first malformed one. Those of a late block come at the start. */
static void take_midi(Proxy *self, MidiBuffer *into, const MidiBuffer *shared, const Block *block, bool late)
{
    const uint32_t claimed = *(const volatile uint32_t *)&shared->used;
    const uint32_t used = claimed < MIDI_BUFFER_BYTES ? claimed : MIDI_BUFFER_BYTES;
    for (uint32_t at = 0; at + sizeof(MidiEvent) <= used;) {
        const volatile MidiEvent *event = (const void *)(shared->events + at);
        const uint32_t frame = event->frame;
        const uint32_t size = event->size;
        if (size == 0 || size > used - at - sizeof(MidiEvent) || frame >= self->processor.max_frames) {
            atomic_fetch_add(&self->node->controls.memory->bad_events, 1);
            return;
        }
        midi_append(into, block->offset + (late || frame >= block->frames ? 0 : frame),
                    shared->events + at + sizeof(MidiEvent), size);
        at += (uint32_t)sizeof(MidiEvent) + pad8(size);
    }
}

/* Takes the control outputs, and the inputs that the plugin has changed by itself. */
static void take_values(Proxy *self)
{
    Node *node = self->node;
    for (uint32_t slot = 0; slot < node->controls.port_count; slot++) {
        const float value = atomic_load_explicit(&self->exchange->values[slot], memory_order_relaxed);
        if (node->controls.roles[slot] == ROLE_OUTPUT)
            node->controls.live[slot] = value;
        else if (node->controls.roles[slot] == ROLE_INPUT && value != self->sent[slot] && isfinite(value) &&
                 node_may_send(node, LIMIT_CHANGES))
            node_set_control(node, slot, value);
    }
}

static void follow_counter(atomic_uint *own, uint32_t *seen, uint32_t now)
{
    if (now != *seen)
        atomic_fetch_add(own, now - *seen);
    *seen = now;
}

/* Takes all of a reply but its samples. Returns false if the plugin has faulted instead. */
static bool take_reply(Proxy *self, const Block *block, bool late)
{
    const Node *node = self->node;
    const int fault = self->exchange->fault;
    if (fault) {
        set_fault(self, fault > 0 && fault < NSIG ? fault : FAULT_PROCESS_ENDED);
        return false;
    }
    take_values(self);
    for (uint32_t stream = node->first[MIDI_OUT]; stream < node->first[STREAM_KINDS]; stream++)
        if (block->buffers[stream] && block->frames > 0)
            take_midi(self, block->buffers[stream], self->buffers[stream], block, late);
    follow_counter(&node->controls.memory->bad_events, &self->bad_events, self->exchange->bad_events);
    follow_counter(&node->controls.memory->suppressed_messages, &self->suppressed_messages,
                   self->exchange->suppressed_messages);
    return true;
}

/* Returns until when a block's result is waited for. That leaves a quarter of a block for the rest of the board. A
 * healthy plugin is not made to pay for a cycle that others have used up: it gets up to a quarter of a block near the
 * cycle's end, and a whole block if the cycle is lost already. */
static uint64_t deadline_of(const Proxy *self, const Block *block)
{
    const uint64_t now = now_ns();
    if (!block->deadline_ns)
        return now + (block->frames == 0 || self->node->controls.unheard ? UNHEARD_LIMIT_NS : RENDER_LIMIT_NS);
    const uint64_t length = block->frames * 1000000000ULL / self->node->sample_rate;
    if (now >= block->deadline_ns)
        return now + length;
    const uint64_t with_room = block->deadline_ns - length / 4;
    const uint64_t wanted = now + length / 4 > with_room ? now + length / 4 : with_room;
    return wanted < block->deadline_ns ? wanted : block->deadline_ns;
}

/* Has the plugin run a block, and returns whether its samples are back in time. */
static bool exchange_block(Proxy *self, const Block *block)
{
    const uint64_t deadline = deadline_of(self, block);
    /* A cycle does not wait for an earlier block, so a plugin that hangs costs time only once. */
    if (self->pending != NO_LANE &&
        !(await_reply(self, block->deadline_ns ? 0 : deadline) && take_reply(self, block, true))) {
        hold_back(self, block);
        return false;
    }
    write_request(self, block);
    send_request(self, block->deadline_ns ? LANE_REAL_TIME : LANE_OTHER);
    const uint64_t sent_at = now_ns();
    const uint64_t spin_until = self->is_quick && sent_at + SPIN_NS < deadline ? sent_at + SPIN_NS : 0;
    while (self->exchange->turns[self->pending] & TURN_REQUESTED && now_ns() < spin_until) {
    }
    const bool answered = await_reply(self, deadline);
    self->is_quick = now_ns() - sent_at < (spin_until ? SPIN_NS : 2 * SPIN_NS);
    return answered && take_reply(self, block, false);
}

static void fill_outputs(const Proxy *self, const Block *block, bool wet)
{
    const Node *node = self->node;
    for (uint32_t stream = node->first[AUDIO_OUT]; stream < node->first[MIDI_OUT]; stream++) {
        const int32_t dry = stream < node->first[CV_OUT] ? node->dry_inputs[stream - node->first[AUDIO_OUT]] : -1;
        if (wet || dry >= 0)
            dsp_copy(block->buffers[stream], wet ? self->buffers[stream] : block->buffers[dry], block->frames);
        else
            dsp_clear(block->buffers[stream], block->frames);
    }
}

/* Gives the plugin up once it is three quarters of a second behind, whether it hangs or is always too slow. */
static void count_lateness(Proxy *self, const Block *block, bool in_time)
{
    if (in_time) {
        self->late_frames -= block->frames < self->late_frames ? block->frames : self->late_frames;
    } else if (!self->fault) {
        self->late_blocks++;
        self->late_frames += block->frames;
        const bool overdue = !block->deadline_ns || self->late_frames > self->node->sample_rate * 3 / 4;
        /* The process is killed from here, because its real-time thread may leave Java no core to do that on. */
        if (overdue && set_fault(self, FAULT_TOO_LATE) && self->process > 0)
            kill(self->process, SIGKILL);
    }
}

static void run(Processor *processor, const Block *block)
{
    Proxy *self = (Proxy *)processor;
    guard_block_interrupt(); /* The wait has limits of its own. */
    const bool in_time = !self->fault && exchange_block(self, block);
    fill_outputs(self, block, in_time);
    count_lateness(self, block, in_time);
    if (self->fault)
        node_fault(self->node, self->fault);
    guard_unblock_interrupt();
}

static bool is_idle(Processor *processor)
{
    const Exchange *exchange = ((Proxy *)processor)->exchange;
    return exchange->disturbances == exchange->idle_after;
}

static bool has_messages(Processor *processor)
{
    return ((Proxy *)processor)->pending != NO_LANE || !is_idle(processor);
}

/* Frees the processor. If its node still has it, that must be paused or suspended until it has another. */
PH_API void ph_proxy_free(Proxy *self)
{
    Processor *own = &self->processor;
    atomic_compare_exchange_strong(&self->node->processor, &own, NULL);
    if (self->exchange)
        munmap(self->exchange, self->size);
    if (self->file >= 0)
        close(self->file);
    free(self->sent);
    free(self->held_midi);
    free(self);
}

/* Makes the shared memory. Its size is sealed, because the host would crash on memory that has been cut off. */
static bool share(Proxy *self)
{
    self->file = memfd_create("pedalhost-plugin", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    if (self->file < 0 || ftruncate(self->file, (off_t)self->size) != 0 ||
        fcntl(self->file, F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_SEAL) != 0)
        return false;
    void *memory = mmap(NULL, self->size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_POPULATE, self->file, 0);
    self->exchange = memory == MAP_FAILED ? NULL : memory;
    return self->exchange != NULL;
}

/* Creates the processor, with shared memory for blocks of up to `max_frames`. */
PH_API Proxy *ph_proxy_new(Node *node, uint32_t max_frames)
{
    Proxy *self = resident_alloc(sizeof(Proxy) + node->first[STREAM_KINDS] * sizeof(void *));
    if (!self)
        return NULL;
    const uint32_t ports = node->controls.port_count;
    /* The position is always wanted, because it brings the cycle's deadline. */
    self->processor = (Processor){run, has_messages, is_idle, max_frames, false, true, NULL};
    self->node = node;
    self->pending = NO_LANE;
    self->size = exchange_lay_out(node, max_frames, NULL, NULL);
    self->sent = resident_alloc(2 * sizeof(float) * ports);
    self->held_midi = resident_alloc(node_streams(node, MIDI_IN) * sizeof(MidiBuffer));
    if (!share(self) || !self->sent || !self->held_midi) {
        ph_proxy_free(self);
        return NULL;
    }
    self->held_triggers = self->sent + ports;
    for (uint32_t slot = 0; slot < ports; slot++)
        self->held_triggers[slot] = NAN;
    exchange_lay_out(node, max_frames, self->exchange, self->buffers);
    return self;
}

/* Returns the descriptor of the shared memory. */
PH_API int ph_proxy_file(Proxy *self)
{
    return self->file;
}

/* Tells the processor of the plugin's process, and whether the plugin takes only blocks of the full length. No node may
 * use the processor yet. */
PH_API void ph_proxy_attach(Proxy *self, int process, int fixed_frames)
{
    self->process = process;
    self->processor.fixed_frames = fixed_frames != 0;
}

/* Reports that the plugin's process is lost, which is a fault of the node if that uses this processor. Any thread may
 * call it. */
PH_API void ph_proxy_lose(Proxy *self)
{
    set_fault(self, FAULT_PROCESS_ENDED);
    if (self->node->processor == &self->processor)
        node_fault(self->node, self->fault);
}

PH_API uint32_t ph_proxy_late_blocks(Proxy *self)
{
    return self->late_blocks;
}

/* Passes a message of the plugin's process on to Java, as if the plugin had sent it from here, and within the same rate
 * limits. Any thread may call it. */
PH_API void ph_proxy_post(Proxy *self, uint32_t kind, uint32_t a, uint32_t b, const void *payload, uint32_t size)
{
    Node *node = self->node;
    const bool is_log = kind == MESSAGE_LOG;
    if (size <= MAX_MESSAGE_BYTES - sizeof(Message) && node_may_send(node, is_log ? LIMIT_LOG : LIMIT_CHANGES))
        kernel_post(node->kernel, is_log ? QUEUE_LOG : QUEUE_PLUGINS, (Message){kind, node->id, a, b}, payload, size);
}
