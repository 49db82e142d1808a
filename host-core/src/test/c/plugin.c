#include "plugin.h"

#include <lv2/atom/util.h>
#include <lv2/midi/midi.h>
#include <math.h>
#include <sys/mman.h>

#include "event_fuzzer.h"
#include "planted.h"

enum { RUNS_PER_FEATURE_CALL = 16 };

/* The plugin crashes by writing to this page. A null pointer would not do, because the sanitizers report it before
 * the guard sees the fault. */
static volatile uint8_t *forbidden_page;

void plugin_prepare(void)
{
    const char *const uris[] = {LV2_MIDI__MidiEvent, LV2_ATOM__Object, LV2_ATOM__Sequence, LV2_PATCH__Set,
                                LV2_LOG__Warning};
    for (size_t i = 0; i < sizeof uris / sizeof *uris; i++)
        ph_urid_map(NULL, uris[i]);
    forbidden_page = mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    REQUIRE(forbidden_page != MAP_FAILED);
}

static void connect_port(LV2_Handle handle, uint32_t port, void *buffer)
{
    ((Plugin *)handle)->ports[port] = buffer;
}

static float *floats(const Plugin *self, uint32_t port)
{
    return self->ports[port];
}

static void send_replies(Plugin *self, LV2_Atom_Sequence *out, uint32_t capacity)
{
    for (uint32_t i = 0; i < self->reply_count; i++) {
        const struct {
            int64_t frame;
            Patch patch;
        } event = {0, patch_numbered(self->replies[i])};
        REQUIRE(lv2_atom_sequence_append_event(out, capacity, (const LV2_Atom_Event *)(const void *)&event));
        INCREMENT(self->patches_answered);
    }
    self->reply_count = 0;
}

static void echo(Plugin *self, uint32_t frames)
{
    const LV2_Atom_Sequence *in = self->ports[PORT_EVENTS_IN];
    LV2_Atom_Sequence *out = self->ports[PORT_EVENTS_OUT];
    const uint32_t capacity = out->atom.size;
    out->atom = (LV2_Atom){sizeof out->body, ph_urid_map(NULL, LV2_ATOM__Sequence)};
    send_replies(self, out, capacity);
    int64_t last_frame = 0;
    for (const LV2_Atom_Event *event = lv2_atom_sequence_begin(&in->body);
         !lv2_atom_sequence_is_end(&in->body, in->atom.size, event); event = lv2_atom_sequence_next(event)) {
        REQUIRE(event->time.frames >= last_frame && (event->time.frames < frames || frames == 0));
        last_frame = event->time.frames;
        const uint32_t size = lv2_atom_total_size(&event->body);
        if (event->body.type == ph_urid_map(NULL, LV2_MIDI__MidiEvent))
            lv2_atom_sequence_append_event(out, capacity, event);
        else if (patch_read(&event->body, size))
            REQUIRE(ph_worker_schedule(self->worker, size, &event->body) == LV2_WORKER_SUCCESS);
    }
}

static void call_host_features(Plugin *self)
{
    const int width = (int)random_below(&self->rng, 1500); /* Some lines are longer than the host's limit. */
    ph_lv2_log_printf(self->node, ph_urid_map(NULL, LV2_LOG__Warning), "gain %f%*s", *floats(self, PORT_GAIN), width,
                      "");
    ph_lv2_request_change(self->node, PORT_SPARE + random_below(&self->rng, 4), (float)self->runs);
    ph_lv2_update_port_state(self->node, random_below(&self->rng, 2 * PORTS), (int)random_below(&self->rng, 4));
}

static void misbehave(Plugin *self, uint32_t frames)
{
    switch ((FaultKind)*floats(self, PORT_FAULT)) {
    case NO_FAULT:
        break;
    case PUT_OUT_NAN:
        floats(self, PORT_OUT)[random_below(&self->rng, frames)] = NAN;
        break;
    case CRASH:
        *forbidden_page = 1;
        break;
    case CRASH_IN_WORK:
        ph_worker_schedule(self->worker, 0, NULL);
        break;
    case HANG:
        for (;;)
            now_ns(); /* ThreadSanitizer delivers signals only in calls that it intercepts. */
    }
}

static void run(LV2_Handle handle, uint32_t frames)
{
    Plugin *self = handle;
    REQUIRE(frames <= self->node->processor->max_frames);
    for (uint32_t i = 0; i < frames; i++)
        floats(self, PORT_OUT)[i] = floats(self, PORT_IN)[i] * *floats(self, PORT_GAIN);
    *floats(self, PORT_RUNS) = (float)++self->runs;
    if (self->event_mode == ECHO)
        echo(self, frames);
    else if (self->event_mode == FUZZ_ATOMS)
        fuzz_atoms(self->ports[PORT_EVENTS_OUT], &self->rng);
    else
        fuzz_old_events(self->ports[PORT_EVENTS_OUT], &self->rng);
    if (self->runs % RUNS_PER_FEATURE_CALL == 0)
        call_host_features(self);
    misbehave(self, frames);
    planted_in_run(self->node, floats(self, PORT_OUT), frames);
}

static LV2_Worker_Status work(LV2_Handle handle, LV2_Worker_Respond_Function respond, LV2_Worker_Respond_Handle worker,
                              uint32_t size, const void *request)
{
    if (size == 0)
        *forbidden_page = 1;
    ph_lv2_log_printf(((Plugin *)handle)->node, 0, "working on %u bytes", size);
    REQUIRE(respond(worker, size, request) == LV2_WORKER_SUCCESS);
    return LV2_WORKER_SUCCESS;
}

static LV2_Worker_Status work_response(LV2_Handle handle, uint32_t size, const void *response)
{
    Plugin *self = handle;
    const uint32_t next = LOAD(self->patches_answered) + self->reply_count + 1;
    REQUIRE(patch_read(response, size) == next && self->reply_count < MAX_PATCHES_IN_FLIGHT);
    self->replies[self->reply_count++] = next;
    return LV2_WORKER_SUCCESS;
}

const LV2_Descriptor PLUGIN_DESCRIPTOR = {.URI = "urn:pedalhost:harness", .connect_port = connect_port, .run = run};
const LV2_Worker_Interface PLUGIN_WORKER = {.work = work, .work_response = work_response};
