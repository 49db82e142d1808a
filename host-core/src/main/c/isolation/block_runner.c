/* Runs the host's blocks in an isolated plugin's own process. The node here only holds the plugin's values and its
 * gate; the bypass, the triggers and the MIDI routing are the work of the host's node. Nothing is freed, because the
 * process ends with its plugin. */
#include <fcntl.h>
#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <sys/mman.h>

#include "guard.h"
#include "isolation/exchange.h"

enum { THREAD_STACK_BYTES = 8 << 20, GATE_POLL_MICROSECONDS = 100 };

typedef struct BlockRunner BlockRunner;

typedef struct {
    BlockRunner *runner;
    atomic_uint *turn;
    struct robust_list_head robust_head;
    struct robust_list robust_entry;
    Guard guard;
} LaneThread;

struct BlockRunner {
    Node *node;
    Exchange *exchange;
    /* Holds the value of each input that both processes last agreed on. Whichever side differs from it has changed it.
     */
    _Atomic float *agreed;
    LaneThread threads[LANES];
    void *buffers[];
};

/* Sets an input to the host's value. */
PH_API void ph_block_runner_give(BlockRunner *self, uint32_t slot, float value)
{
    self->agreed[slot] = value;
    controls_request(&self->node->controls, slot, value);
}

/* Returns the value that the plugin has given one of its own inputs since the host last knew it, or NaN. */
PH_API float ph_block_runner_take_change(BlockRunner *self, uint32_t slot)
{
    const float value = controls_shared_value(&self->node->controls, slot);
    if (value == atomic_load_explicit(&self->agreed[slot], memory_order_relaxed))
        return NAN;
    self->agreed[slot] = value;
    return value;
}

/* Notes that the plugin has been sent something, so that the host does not take it for idle before its next run. */
PH_API void ph_block_runner_disturb(BlockRunner *self)
{
    self->exchange->disturbances++;
}

static void read_values(BlockRunner *self)
{
    Controls *controls = &self->node->controls;
    for (uint32_t i = 0; i < controls->inputs.count && controls->inputs.slots[i] < controls->port_count; i++) {
        const uint32_t slot = controls->inputs.slots[i];
        const float value = atomic_load_explicit(&self->exchange->values[slot], memory_order_relaxed);
        if (value != atomic_load_explicit(&self->agreed[slot], memory_order_relaxed))
            ph_block_runner_give(self, slot, value);
    }
    controls_stage(controls);
    controls_commit(controls);
}

static void write_values(BlockRunner *self)
{
    Controls *controls = &self->node->controls;
    for (uint32_t slot = 0; slot < controls->port_count; slot++) {
        const bool is_output = controls->roles[slot] == ROLE_OUTPUT;
        const float value = is_output ? controls->live[slot] : ph_block_runner_take_change(self, slot);
        if (is_output || !isnan(value))
            atomic_store_explicit(&self->exchange->values[slot], value, memory_order_relaxed);
    }
}

static void run_block(void *argument)
{
    BlockRunner *self = argument;
    Node *node = self->node;
    Exchange *exchange = self->exchange;
    const Position position = exchange->position;
    const unsigned disturbances = exchange->disturbances;
    read_values(self);
    for (uint32_t stream = node->first[MIDI_OUT]; stream < node->first[STREAM_KINDS]; stream++)
        midi_clear(self->buffers[stream]);
    node->processor->run(node->processor,
                         &(Block){self->buffers, 0, exchange->frames, exchange->has_position ? &position : NULL, 0});
    write_values(self);
    node->controls.memory->runs += exchange->in_cycle;
    exchange->bad_events = node->controls.memory->bad_events;
    exchange->suppressed_messages = node->controls.memory->suppressed_messages;
    exchange->idle_after = disturbances - !node->processor->is_idle(node->processor);
}

/* The host pauses its own node whenever this one is paused, so only a block that is late already finds the gate shut.
 */
static void take_gate(Node *node)
{
    for (unsigned open = 0; !atomic_compare_exchange_strong(&node->gate, &open, GATE_RUNNING); open = 0)
        usleep(GATE_POLL_MICROSECONDS);
}

/* Has Linux mark the thread's turn when the thread dies. That replaces the C library's list of robust mutexes. */
static void make_robust(LaneThread *thread)
{
    thread->robust_entry.next = &thread->robust_head.list;
    thread->robust_head = (struct robust_list_head){
        {&thread->robust_entry}, (long)((uintptr_t)thread->turn - (uintptr_t)&thread->robust_entry), NULL};
    syscall(SYS_set_robust_list, &thread->robust_head, sizeof thread->robust_head);
}

static void *serve(void *argument)
{
    LaneThread *thread = argument;
    BlockRunner *self = thread->runner;
    Node *node = self->node;
    const unsigned id = (unsigned)gettid();
    pthread_setname_np(pthread_self(), "plugin-audio");
    guard_attach(&thread->guard);
    make_robust(thread);
    atomic_fetch_or(thread->turn, id);
    for (;;) {
        for (unsigned value; !((value = *thread->turn) & TURN_REQUESTED);)
            turn_wait(thread->turn, value, 0);
        take_gate(node);
        dsp_flush_denormals();
        const int fault = node->fault ? node->fault : guard_call(run_block, self, node->suspect.uri);
        if (fault)
            node->fault = self->exchange->fault = fault;
        atomic_fetch_and(&node->gate, ~(unsigned)GATE_RUNNING);
        *thread->turn = id;
        turn_wake(thread->turn);
    }
    return NULL;
}

/* Starts the threads, once the node has its processor. Returns -1 if that fails, 0 if `priority` was refused, and
 * otherwise 1. */
PH_API int ph_block_runner_start(BlockRunner *self, int priority)
{
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, THREAD_STACK_BYTES);
    int result = 1;
    for (int lane = 0; lane < LANES && result >= 0; lane++) {
        pthread_t thread;
        self->threads[lane].runner = self;
        self->threads[lane].turn = &self->exchange->turns[lane];
        if (pthread_create(&thread, &attributes, serve, &self->threads[lane]) != 0)
            result = -1;
        else if (lane == LANE_REAL_TIME && priority > 0)
            result =
                pthread_setschedparam(thread, SCHED_FIFO | SCHED_RESET_ON_FORK, &(struct sched_param){priority}) == 0;
    }
    pthread_attr_destroy(&attributes);
    return result;
}

PH_API int ph_block_runner_has_fixed_frames(BlockRunner *self)
{
    return self->node->processor->fixed_frames;
}

/* Creates a runner on the shared memory that a path leads to. Returns NULL if that cannot be opened. */
PH_API BlockRunner *ph_block_runner_new(Node *node, const char *path, uint32_t max_frames)
{
    const int file = open(path, O_RDWR | O_CLOEXEC);
    if (file < 0)
        return NULL;
    const size_t size = exchange_lay_out(node, max_frames, NULL, NULL);
    Exchange *exchange = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_POPULATE, file, 0);
    close(file);
    const uint32_t streams = node->first[STREAM_KINDS];
    BlockRunner *self = exchange == MAP_FAILED ? NULL
                                               : resident_alloc(sizeof(BlockRunner) + streams * sizeof(void *) +
                                                                node->controls.port_count * sizeof(float));
    if (!self)
        return NULL;
    self->node = node;
    self->exchange = exchange;
    self->agreed = (_Atomic float *)(void *)(self->buffers + streams);
    for (uint32_t slot = 0; slot < node->controls.port_count; slot++)
        self->agreed[slot] = controls_shared_value(&node->controls, slot);
    exchange_lay_out(node, max_frames, exchange, self->buffers);
    return self;
}
