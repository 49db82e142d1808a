#include "event_fuzzer.h"

#include <lv2/atom/atom.h>
#include <lv2/midi/midi.h>
#include <lv2/patch/patch.h>

#include "lv2/old_events.h"
#include "lv2/urid.h"

/* Returns a random size. It is often just below or above `room`, or so large that padding it overflows. */
static uint32_t any_size(Random *rng, uint32_t room)
{
    switch (random_below(rng, 16)) {
    case 0:
        return random_bits(rng);
    case 1:
        return UINT32_MAX - random_below(rng, 32);
    case 2:
        return room - 16 + random_below(rng, 32);
    case 3:
        return room + random_below(rng, 256);
    default:
        return random_below(rng, 40);
    }
}

static uint32_t any_total(Random *rng, uint32_t capacity)
{
    return random_below(rng, 2) ? random_below(rng, capacity + 1) : any_size(rng, capacity);
}

static int64_t any_time(Random *rng)
{
    const int64_t extremes[] = {INT64_MIN, -1, UINT32_MAX, INT64_MAX};
    return random_below(rng, 4) ? random_below(rng, 300) : extremes[random_below(rng, 4)];
}

void fuzz_atoms(void *port, Random *rng)
{
    const LV2_URID types[] = {ph_urid_map(NULL, LV2_MIDI__MidiEvent), ph_urid_map(NULL, LV2_ATOM__Object), 0};
    LV2_Atom *sequence = port;
    const uint32_t capacity = sequence->size;
    for (uint64_t at = sizeof(LV2_Atom_Sequence_Body); at + sizeof(LV2_Atom_Event) <= capacity;) {
        LV2_Atom_Event *event = (LV2_Atom_Event *)(void *)((uint8_t *)(sequence + 1) + at);
        at += sizeof *event;
        event->time.frames = any_time(rng);
        event->body.type = types[random_below(rng, 3)];
        event->body.size = any_size(rng, capacity - at);
        if (at + sizeof(LV2_Atom_Object_Body) <= capacity && random_below(rng, 8) == 0)
            ((LV2_Atom_Object_Body *)(event + 1))->otype = ph_urid_map(NULL, LV2_PATCH__Set);
        at += pad8(event->body.size);
    }
    sequence->size = any_total(rng, capacity);
    if (random_below(rng, 16))
        sequence->type = ph_urid_map(NULL, LV2_ATOM__Sequence);
}

void fuzz_old_events(void *port, Random *rng)
{
    OldBuffer *buffer = port;
    for (uint32_t at = 0; at + sizeof(OldEvent) <= buffer->capacity;) {
        OldEvent *event = (OldEvent *)(void *)(buffer->data + at);
        event->frames = (uint32_t)any_time(rng);
        event->type = random_below(rng, 4) ? ph_urid_map(NULL, LV2_MIDI__MidiEvent) : 0;
        event->size = (uint16_t)any_size(rng, buffer->capacity - at - sizeof *event);
        at += pad8(sizeof *event + event->size);
    }
    buffer->size = any_total(rng, buffer->capacity);
    buffer->event_count = random_bits(rng);
    buffer->capacity = random_bits(rng);
    buffer->data = NULL;
}
