#include "lv2/lv2_processor.h"

#include <stdlib.h>

#include "fault_site.h"
#include "lv2/event_port.h"

typedef struct {
    uint32_t port;
    void *connected;
    EventPort events;
} Stream;

struct Lv2Processor {
    Processor processor;
    Node *node;
    const LV2_Descriptor *descriptor;
    LV2_Handle plugin;
    Worker *worker;               /* This is NULL if the plugin has no worker. Java owns it. */
    Queue *patches;               /* This is NULL if no port takes patch messages. */
    WindowQueues *_Atomic window; /* This is NULL until a window has been opened. */
    atomic_bool delivering;
    Urids urids;
    Stream streams[];
};

static bool has_messages(Processor *processor)
{
    Lv2Processor *self = (Lv2Processor *)processor;
    const WindowQueues *window = self->window;
    return (self->patches && !queue_is_empty(self->patches)) || (window && !queue_is_empty(window->to_plugin)) ||
           (self->worker && !queue_is_empty(self->worker->responses));
}

static bool is_idle(Processor *processor)
{
    return ph_lv2_is_settled((Lv2Processor *)processor) != 0;
}

static void measure_peaks(const Lv2Processor *self, WindowQueues *window, const Block *block)
{
    for (uint32_t i = 0; i < self->node->first[MIDI_OUT]; i++) {
        const float peak = self->streams[i].events.buffer ? 0 : dsp_peak(block->buffers[i], block->frames);
        if (peak > window->peaks[i])
            window->peaks[i] = peak;
    }
}

static void run(Processor *processor, const Block *block)
{
    Lv2Processor *self = (Lv2Processor *)processor;
    const uint32_t *first = self->node->first;
    WindowQueues *const queues = self->window;
    WindowQueues *const window = queues && queues->open ? queues : NULL;
    if (self->patches || self->worker || queues)
        atomic_store(&self->delivering, has_messages(processor));
    for (uint32_t i = 0; i < first[STREAM_KINDS]; i++) {
        Stream *stream = &self->streams[i];
        if (stream->events.buffer && i < first[AUDIO_OUT]) {
            event_port_prepare_input(&stream->events, &self->urids, block, block->buffers[i], self->patches);
            if (queues)
                event_port_append_window_events(&stream->events, block, queues->to_plugin);
        } else if (stream->events.buffer) {
            event_port_prepare_output(&stream->events, &self->urids);
        } else if (stream->connected != block->buffers[i]) {
            stream->connected = block->buffers[i];
            self->descriptor->connect_port(self->plugin, stream->port, stream->connected);
        }
    }
    self->descriptor->run(self->plugin, block->frames);
    if (self->worker)
        worker_finish_run(self->worker);
    for (uint32_t i = first[MIDI_OUT]; i < first[STREAM_KINDS]; i++)
        event_port_read_output(&self->streams[i].events, &self->urids, block, block->buffers[i], self->node, window);
    if (window)
        measure_peaks(self, window, block);
    atomic_store_explicit(&self->delivering, false, memory_order_release);
}

PH_API void ph_lv2_free(Lv2Processor *self)
{
    for (uint32_t i = 0; i < self->node->first[STREAM_KINDS]; i++)
        free(self->streams[i].events.buffer);
    window_queues_free(self->window);
    free(self->patches);
    free(self);
}

static bool open_stream(Lv2Processor *self, Stream *stream, const StreamSpec *spec, float *idle)
{
    stream->port = spec->port;
    if (spec->capacity > 0 && !event_port_init(&stream->events, spec->port, spec->flags, spec->capacity))
        return false;
    if (spec->capacity > 0)
        event_port_prepare_input(
            &(EventPort){spec->port, spec->flags & PORT_OLD_EVENTS, spec->capacity, stream->events.buffer, false},
            &self->urids, &(Block){0}, NULL, NULL);
    if ((spec->flags & PORT_TAKES_PATCHES) && !self->patches)
        self->patches = queue_new(PATCH_QUEUE_BYTES);
    self->processor.wants_position |= (spec->flags & PORT_TAKES_POSITION) != 0;
    stream->connected = spec->capacity > 0 ? stream->events.buffer : idle;
    self->descriptor->connect_port(self->plugin, stream->port, stream->connected);
    return self->patches || !(spec->flags & PORT_TAKES_PATCHES);
}

/* Creates the processor and connects every port, because some plugins read their ports in activate. Audio and CV
 * ports point to a block of silence until the first run. */
PH_API Lv2Processor *ph_lv2_new(Node *node, const LV2_Descriptor *descriptor, LV2_Handle plugin, Worker *worker,
                                const StreamSpec *specs, uint32_t max_frames, int fixed_frames)
{
    const uint32_t count = node->first[STREAM_KINDS];
    Lv2Processor *self = resident_alloc(sizeof(Lv2Processor) + count * sizeof(Stream) + max_frames * sizeof(float));
    if (!self)
        return NULL;
    self->processor = (Processor){run,
                                  has_messages,
                                  is_idle,
                                  max_frames,
                                  fixed_frames != 0,
                                  false,
                                  fault_site_library_of(__extension__(const void *) descriptor->run)};
    self->node = node;
    self->descriptor = descriptor;
    self->plugin = plugin;
    self->worker = worker;
    urids_init(&self->urids);
    for (uint32_t port = 0; port < node->controls.port_count; port++)
        if (node->controls.roles[port] != ROLE_NONE)
            descriptor->connect_port(plugin, port, &node->controls.live[port]);
    for (uint32_t i = 0; i < count; i++) {
        if (!open_stream(self, &self->streams[i], &specs[i], (float *)(void *)(self->streams + count))) {
            ph_lv2_free(self);
            return NULL;
        }
    }
    return self;
}

/* Queues an atom for the port that takes patch messages, and returns whether there was room. Any thread may call it. */
PH_API int ph_lv2_send(Lv2Processor *self, const void *atom, uint32_t size)
{
    return self->patches && queue_push(self->patches, atom, size);
}

/* Returns the queues for the plugin's window, which the first call creates and the processor owns. Only one thread
 * at a time may call it. */
PH_API WindowQueues *ph_lv2_window_queues(Lv2Processor *self, uint32_t queue_bytes)
{
    if (!self->window)
        self->window = window_queues_new(self->node->first[STREAM_KINDS], queue_bytes);
    return self->window;
}

/* Returns whether the plugin has handled every message sent to it, including the work that those caused. The queues
 * are checked in the order in which a message passes them, so that none is missed on its way. */
PH_API int ph_lv2_is_settled(Lv2Processor *self)
{
    const WindowQueues *window = self->window;
    return (!self->patches || queue_is_empty(self->patches)) && (!window || queue_is_empty(window->to_plugin)) &&
           !self->delivering &&
           (!self->worker || (queue_is_empty(self->worker->requests) && queue_is_empty(self->worker->responses))) &&
           !self->delivering;
}
