#include "garble.h"

#include <lv2/atom/atom.h>
#include <lv2/midi/midi.h>
#include <lv2/patch/patch.h>

#include "lv2/old_events.h"
#include "lv2/urid.h"

/* Often one that is just within or just beyond the room, or that wraps when it is padded. */
static uint32_t any_size(Dice *dice, uint32_t room)
{
    switch (roll(dice, 16)) {
    case 0:
        return roll_bits(dice);
    case 1:
        return UINT32_MAX - roll(dice, 32);
    case 2:
        return room - 16 + roll(dice, 32);
    case 3:
        return room + roll(dice, 256);
    default:
        return roll(dice, 40);
    }
}

static uint32_t any_total(Dice *dice, uint32_t capacity)
{
    return roll(dice, 2) ? roll(dice, capacity + 1) : any_size(dice, capacity);
}

static int64_t any_time(Dice *dice)
{
    const int64_t extremes[] = {INT64_MIN, -1, UINT32_MAX, INT64_MAX};
    return roll(dice, 4) ? roll(dice, 300) : extremes[roll(dice, 4)];
}

void garble_atoms(void *port, Dice *dice)
{
    const LV2_URID types[] = {ph_urid_map(NULL, LV2_MIDI__MidiEvent), ph_urid_map(NULL, LV2_ATOM__Object), 0};
    LV2_Atom *sequence = port;
    const uint32_t capacity = sequence->size;
    for (uint64_t at = sizeof(LV2_Atom_Sequence_Body); at + sizeof(LV2_Atom_Event) <= capacity;) {
        LV2_Atom_Event *event = (LV2_Atom_Event *)(void *)((uint8_t *)(sequence + 1) + at);
        at += sizeof *event;
        event->time.frames = any_time(dice);
        event->body.type = types[roll(dice, 3)];
        event->body.size = any_size(dice, capacity - at);
        if (at + sizeof(LV2_Atom_Object_Body) <= capacity && roll(dice, 8) == 0)
            ((LV2_Atom_Object_Body *)(event + 1))->otype = ph_urid_map(NULL, LV2_PATCH__Set);
        at += pad8(event->body.size);
    }
    sequence->size = any_total(dice, capacity);
    if (roll(dice, 16))
        sequence->type = ph_urid_map(NULL, LV2_ATOM__Sequence);
}

void garble_old_events(void *port, Dice *dice)
{
    OldBuffer *buffer = port;
    for (uint32_t at = 0; at + sizeof(OldEvent) <= buffer->capacity;) {
        OldEvent *event = (OldEvent *)(void *)(buffer->data + at);
        event->frames = (uint32_t)any_time(dice);
        event->type = roll(dice, 4) ? ph_urid_map(NULL, LV2_MIDI__MidiEvent) : 0;
        event->size = (uint16_t)any_size(dice, buffer->capacity - at - sizeof *event);
        at += pad8(sizeof *event + event->size);
    }
    buffer->size = any_total(dice, buffer->capacity);
    buffer->event_count = roll_bits(dice);
    buffer->capacity = roll_bits(dice);
    buffer->data = NULL;
}
