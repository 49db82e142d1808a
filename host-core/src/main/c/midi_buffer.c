#include "midi_buffer.h"

bool midi_append(MidiBuffer *buffer, uint32_t frame, const uint8_t *bytes, uint32_t size)
{
    if (size == 0 || size > MIDI_BUFFER_BYTES || buffer->used + sizeof(MidiEvent) + pad8(size) > MIDI_BUFFER_BYTES)
        return false;
    MidiEvent *event = (MidiEvent *)(void *)(buffer->events + buffer->used);
    if (frame > buffer->last_frame)
        buffer->last_frame = frame;
    event->frame = buffer->last_frame;
    event->size = size;
    memcpy(event->bytes, bytes, size);
    buffer->used += midi_span(event);
    return true;
}

void midi_append_all(MidiBuffer *buffer, const MidiBuffer *source)
{
    const MidiEvent *event;
    for (uint32_t at = 0; (event = midi_at(source, at)); at += midi_span(event))
        midi_append(buffer, event->frame, event->bytes, event->size);
}

void midi_append_to_all_channels(MidiBuffer *buffer, uint8_t controller)
{
    for (uint8_t channel = 0; channel < 16; channel++)
        midi_append(buffer, 0, (const uint8_t[]){MIDI_CONTROL | channel, controller, 0}, 3);
}

void midi_merge(MidiBuffer *into, const MidiBuffer *first, const MidiBuffer *second)
{
    uint32_t at[2] = {0, 0};
    midi_clear(into);
    for (;;) {
        const MidiEvent *heads[2] = {midi_at(first, at[0]), midi_at(second, at[1])};
        const int side = !heads[0] || (heads[1] && heads[1]->frame < heads[0]->frame);
        const MidiEvent *event = heads[side];
        if (!event)
            return;
        midi_append(into, event->frame, event->bytes, event->size);
        at[side] += midi_span(event);
    }
}

PH_API uint32_t ph_midi_buffer_size(void)
{
    return sizeof(MidiBuffer);
}
