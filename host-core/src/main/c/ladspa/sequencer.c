#include "ladspa/sequencer.h"

enum { NOTE_ON = 6, NOTE_OFF, KEY_PRESSURE, CONTROLLER = 10, CHANNEL_PRESSURE = 12, PITCH_BEND, EXCLUSIVE = 130 };
enum { VARIABLE_LENGTH = 1 << 2, WHEEL_CENTRE = 8192 };

bool sequencer_event_of(SequencerEvent *into, const MidiEvent *event, uint32_t frame)
{
    const uint8_t status = event->bytes[0] & 0xF0;
    if (event->bytes[0] == 0xF0) {
        *into = (SequencerEvent){EXCLUSIVE, VARIABLE_LENGTH, .frame = frame, .exclusive = {event->size, event->bytes}};
        return true;
    }
    if (event->size < (status == 0xD0 ? 2U : 3U))
        return false;
    const uint8_t channel = event->bytes[0] & 0x0F;
    const uint8_t first = event->bytes[1] & 0x7F;
    const uint8_t second = event->size > 2 ? event->bytes[2] & 0x7F : 0;
    const uint8_t note_type = status == 0xA0 ? KEY_PRESSURE : status == 0x90 && second > 0 ? NOTE_ON : NOTE_OFF;
    switch (status) {
    case 0x80:
    case 0x90:
    case 0xA0:
        *into = (SequencerEvent){note_type, .frame = frame, .note = {channel, first, second}};
        return true;
    case 0xB0:
        *into = (SequencerEvent){CONTROLLER, .frame = frame, .control = {channel, first, second}};
        return true;
    case 0xD0:
        *into = (SequencerEvent){CHANNEL_PRESSURE, .frame = frame, .control = {channel, 0, first}};
        return true;
    case 0xE0:
        *into =
            (SequencerEvent){PITCH_BEND, .frame = frame, .control = {channel, 0, (second << 7 | first) - WHEEL_CENTRE}};
        return true;
    default:
        return false;
    }
}
