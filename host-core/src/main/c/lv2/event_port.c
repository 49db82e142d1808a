#include "lv2/event_port.h"

#include <lv2/midi/midi.h>
#include <lv2/patch/patch.h>
#include <lv2/state/state.h>
#include <lv2/time/time.h>
#include <math.h>
#include <stdlib.h>

#include "lv2/old_events.h"
#include "lv2/urid.h"

/* At most this much of a buffer is paged in beforehand. Some plugins ask for tens of megabytes, which they fill only
 * for their own window. */
enum { RESIDENT_BYTES = 1 << 20 };

void urids_init(Urids *urids)
{
    LV2_URID_Map map = {NULL, ph_urid_map};
    urids->midi_event = ph_urid_map(NULL, LV2_MIDI__MidiEvent);
    urids->patch_set = ph_urid_map(NULL, LV2_PATCH__Set);
    urids->patch_put = ph_urid_map(NULL, LV2_PATCH__Put);
    urids->patch_patch = ph_urid_map(NULL, LV2_PATCH__Patch);
    urids->patch_error = ph_urid_map(NULL, LV2_PATCH__Error);
    urids->state_changed = ph_urid_map(NULL, LV2_STATE__StateChanged);
    urids->position = ph_urid_map(NULL, LV2_TIME__Position);
    urids->speed = ph_urid_map(NULL, LV2_TIME__speed);
    urids->frame = ph_urid_map(NULL, LV2_TIME__frame);
    urids->bar = ph_urid_map(NULL, LV2_TIME__bar);
    urids->bar_beat = ph_urid_map(NULL, LV2_TIME__barBeat);
    urids->beat = ph_urid_map(NULL, LV2_TIME__beat);
    urids->beat_unit = ph_urid_map(NULL, LV2_TIME__beatUnit);
    urids->beats_per_bar = ph_urid_map(NULL, LV2_TIME__beatsPerBar);
    urids->beats_per_minute = ph_urid_map(NULL, LV2_TIME__beatsPerMinute);
    urids->ticks_per_beat = ph_urid_map(NULL, "http://kxstudio.sf.net/ns/lv2ext/props#TimePositionTicksPerBeat");
    lv2_atom_forge_init(&urids->forge, &map);
}

bool event_port_init(EventPort *port, uint32_t index, uint32_t flags, uint32_t capacity)
{
    /* The extra bytes hold the header of either kind of buffer. */
    const size_t size = (size_t)pad8(capacity) + CACHE_LINE;
    *port = (EventPort){index, flags, pad8(capacity), calloc(1, size), false};
    if (port->buffer)
        explicit_bzero(port->buffer, size < RESIDENT_BYTES ? size : RESIDENT_BYTES);
    return port->buffer != NULL;
}

static uint8_t *old_events(const EventPort *port)
{
    return (uint8_t *)port->buffer + sizeof(OldBuffer);
}

static void reset(EventPort *port, LV2_URID atom_type, uint32_t atom_size)
{
    if (port->flags & PORT_OLD_EVENTS)
        *(OldBuffer *)port->buffer = (OldBuffer){old_events(port), sizeof(OldBuffer), 0, 0, port->capacity, 0};
    else
        *(LV2_Atom_Sequence *)port->buffer = (LV2_Atom_Sequence){.atom = {atom_size, atom_type}};
}

static bool append_old(EventPort *port, uint32_t frame, LV2_URID type, const void *body, uint32_t size)
{
    OldBuffer *buffer = port->buffer;
    const uint32_t span = pad8(sizeof(OldEvent) + size);
    if (size > UINT16_MAX || span > port->capacity - buffer->size)
        return false;
    OldEvent *event = (OldEvent *)(void *)(old_events(port) + buffer->size);
    *event = (OldEvent){frame, 0, (uint16_t)type, (uint16_t)size};
    memcpy(event + 1, body, size);
    buffer->size += span;
    buffer->event_count++;
    return true;
}

static bool append(EventPort *port, uint32_t frame, LV2_URID type, const void *body, uint32_t size)
{
    if (port->flags & PORT_OLD_EVENTS)
        return append_old(port, frame, type, body, size);
    LV2_Atom *sequence = port->buffer;
    const uint32_t span = pad8(sizeof(LV2_Atom_Event) + size);
    if (span > port->capacity - sequence->size)
        return false;
    LV2_Atom_Event *event = (LV2_Atom_Event *)(void *)((uint8_t *)(sequence + 1) + sequence->size);
    *event = (LV2_Atom_Event){.time.frames = frame, .body = {size, type}};
    memcpy(event + 1, body, size);
    sequence->size += span;
    return true;
}

static bool append_last(EventPort *port, const Block *block, const LV2_Atom *atom)
{
    return append(port, block->frames > 0 ? block->frames - 1 : 0, atom->type, atom + 1, atom->size);
}

static void append_position(EventPort *port, Urids *urids, const Position *position)
{
    _Alignas(8) uint8_t bytes[256];
    LV2_Atom_Forge *forge = &urids->forge;
    LV2_Atom_Forge_Frame object;
    lv2_atom_forge_set_buffer(forge, bytes, sizeof bytes);
    lv2_atom_forge_object(forge, &object, 0, urids->position);
    lv2_atom_forge_key(forge, urids->speed);
    lv2_atom_forge_float(forge, position->rolling ? 1.0F : 0.0F);
    lv2_atom_forge_key(forge, urids->frame);
    lv2_atom_forge_long(forge, position->frame);
    if (position->has_bars) {
        lv2_atom_forge_key(forge, urids->bar);
        lv2_atom_forge_long(forge, position->bar);
        lv2_atom_forge_key(forge, urids->bar_beat);
        lv2_atom_forge_float(forge, (float)position->bar_beat);
        lv2_atom_forge_key(forge, urids->beat);
        lv2_atom_forge_double(forge, floor(position->bar_beat));
        lv2_atom_forge_key(forge, urids->beat_unit);
        lv2_atom_forge_int(forge, position->beat_unit);
        lv2_atom_forge_key(forge, urids->ticks_per_beat);
        lv2_atom_forge_double(forge, position->ticks_per_beat);
    }
    lv2_atom_forge_key(forge, urids->beats_per_bar);
    lv2_atom_forge_float(forge, position->beats_per_bar);
    lv2_atom_forge_key(forge, urids->beats_per_minute);
    lv2_atom_forge_float(forge, position->beats_per_minute);
    lv2_atom_forge_pop(forge, &object);
    const LV2_Atom *atom = (const LV2_Atom *)(const void *)bytes;
    append(port, 0, atom->type, atom + 1, atom->size);
}

void event_port_prepare_input(EventPort *port, Urids *urids, const Block *block, const MidiBuffer *midi, Queue *patches)
{
    reset(port, urids->forge.Sequence, sizeof(LV2_Atom_Sequence_Body));
    if (block->position && (port->flags & PORT_TAKES_POSITION))
        append_position(port, urids, block->position);
    const MidiEvent *event;
    for (uint32_t at = 0; midi && (event = midi_at(midi, at)); at += midi_span(event))
        if (block_holds(block, event->frame))
            append(port, event->frame - block->offset, urids->midi_event, event->bytes, event->size);
    if (!(port->flags & PORT_TAKES_PATCHES))
        return;
    uint32_t size;
    const LV2_Atom *atom;
    while ((atom = queue_peek(patches, &size)) && append_last(port, block, atom))
        queue_release(patches);
}

void event_port_append_window_events(EventPort *port, const Block *block, Queue *events)
{
    uint32_t size;
    const WindowEvent *window_event;
    while ((window_event = queue_peek(events, &size)) && window_event->port == port->index &&
           append_last(port, block, &window_event->atom))
        queue_release(events);
}

void event_port_prepare_output(EventPort *port, const Urids *urids)
{
    reset(port, urids->forge.Chunk, port->capacity);
}

static void pass_midi(MidiBuffer *midi, const Block *block, int64_t frame, const void *bytes, uint32_t size)
{
    if (!midi || block->frames == 0)
        return;
    const int64_t within = frame < 0 ? 0 : frame >= block->frames ? block->frames - 1 : frame;
    midi_append(midi, block->offset + (uint32_t)within, bytes, size);
}

/* Reads an output of the old event extension. Like read_atoms, it returns whether the buffer was well formed. */
static bool read_old_events(const EventPort *port, const Urids *urids, const Block *block, MidiBuffer *midi)
{
    const OldBuffer *buffer = port->buffer;
    const size_t end = buffer->size < port->capacity ? buffer->size : port->capacity;
    for (size_t at = 0; at + sizeof(OldEvent) <= end;) {
        const OldEvent *event = (const OldEvent *)(const void *)(old_events(port) + at);
        if (at + sizeof(OldEvent) + event->size > end)
            return false;
        if (event->type == urids->midi_event)
            pass_midi(midi, block, event->frames, event + 1, event->size);
        at += pad8(sizeof(OldEvent) + event->size);
    }
    return buffer->size <= port->capacity;
}

/* Returns the type of the object that an atom is, or 0 if it is no object. */
static LV2_URID object_type(const Urids *urids, const LV2_Atom *atom)
{
    return lv2_atom_forge_is_object_type(&urids->forge, atom->type) && atom->size >= sizeof(LV2_Atom_Object_Body)
               ? ((const LV2_Atom_Object *)atom)->body.otype
               : 0;
}

static bool is_patch_report(const Urids *urids, LV2_URID type)
{
    return type == urids->patch_set || type == urids->patch_put || type == urids->patch_patch ||
           type == urids->patch_error;
}

static bool post_to_java(Node *node, const LV2_Atom *atom)
{
    return node_may_send(node, LIMIT_CHANGES) &&
           kernel_post(node->kernel, QUEUE_PLUGINS, (Message){MESSAGE_PLUGIN_DATA, node->id, 0, 0}, atom,
                       sizeof(LV2_Atom) + atom->size);
}

static bool read_atoms(EventPort *port, const Urids *urids, const Block *block, MidiBuffer *midi, Node *node,
                       WindowQueues *window)
{
    const LV2_Atom *sequence = port->buffer;
    if (sequence->type != urids->forge.Sequence) /* Some plugins leave the empty chunk untouched. */
        return true;
    const size_t end = sequence->size < port->capacity ? sequence->size : port->capacity;
    for (size_t at = sizeof(LV2_Atom_Sequence_Body); at + sizeof(LV2_Atom_Event) <= end;) {
        const LV2_Atom_Event *event = (const LV2_Atom_Event *)(const void *)((const uint8_t *)(sequence + 1) + at);
        const LV2_Atom *atom = &event->body;
        if (at + sizeof(LV2_Atom_Event) + atom->size > end)
            return false;
        if (window)
            window_queues_post(window, port->index, atom);
        if (atom->type == urids->midi_event)
            pass_midi(midi, block, event->time.frames, atom + 1, atom->size);
        else if (object_type(urids, atom) == urids->state_changed)
            port->state_changed = true;
        else if (is_patch_report(urids, object_type(urids, atom)))
            post_to_java(node, atom);
        at += sizeof(LV2_Atom_Event) + pad8(atom->size);
    }
    return sequence->size <= port->capacity;
}

void event_port_read_output(EventPort *port, const Urids *urids, const Block *block, MidiBuffer *midi, Node *node,
                            WindowQueues *window)
{
    const bool well_formed = port->flags & PORT_OLD_EVENTS ? read_old_events(port, urids, block, midi)
                                                           : read_atoms(port, urids, block, midi, node, window);
    if (!well_formed)
        atomic_fetch_add(&node->controls.memory->bad_events, 1);
    if (port->state_changed) {
        /* A notice that finds no room is sent again after the next run, because losing it would lose an edit. */
        const LV2_Atom_Object notice = {{sizeof(LV2_Atom_Object_Body), urids->forge.Object}, {0, urids->state_changed}};
        port->state_changed = !post_to_java(node, &notice.atom);
    }
}
