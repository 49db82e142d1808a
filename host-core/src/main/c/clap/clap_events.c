#include "clap/clap_events.h"

#include <math.h>

static ClapNote note_event(uint16_t type, uint32_t time, int channel, int key, double velocity)
{
    return (ClapNote){{sizeof(ClapNote), time, 0, type, 0}, -1, 0, (int16_t)channel, (int16_t)key, velocity};
}

/* Converts a note, or a controller that ends all notes of a channel. */
static bool as_note(ClapEvent *event, const uint8_t *bytes, uint32_t time)
{
    const uint8_t status = bytes[0] & 0xF0;
    const int channel = bytes[0] & 0x0F;
    if (status == MIDI_NOTE_ON || status == MIDI_NOTE_OFF)
        event->note = note_event(status == MIDI_NOTE_ON && bytes[2] > 0 ? CLAP_NOTE_ON : CLAP_NOTE_OFF, time, channel,
                                 bytes[1] & 0x7F, (bytes[2] & 0x7F) / 127.0);
    else if (status == MIDI_CONTROL && (bytes[1] == MIDI_ALL_NOTES_OFF || bytes[1] == MIDI_ALL_SOUND_OFF))
        event->note =
            note_event(bytes[1] == MIDI_ALL_NOTES_OFF ? CLAP_NOTE_OFF : CLAP_NOTE_CHOKE, time, channel, -1, 0);
    else
        return false;
    return true;
}

bool clap_event_of(ClapEvent *event, const MidiEvent *midi, uint32_t time, uint32_t dialects)
{
    if (!(dialects & CLAP_DIALECT_MIDI))
        return (dialects & CLAP_DIALECT_NOTES) && midi->size == 3 && as_note(event, midi->bytes, time);
    if (midi->size > 0 && midi->bytes[0] == MIDI_SYSTEM) {
        event->sysex = (ClapSysex){{sizeof(ClapSysex), time, 0, CLAP_SYSEX, 0}, 0, midi->bytes, midi->size};
        return true;
    }
    if (midi->size == 0 || midi->size > 3)
        return false;
    event->midi = (ClapMidi){{sizeof(ClapMidi), time, 0, CLAP_MIDI, 0}, 0, {0}};
    memcpy(event->midi.bytes, midi->bytes, midi->size);
    return true;
}

static uint32_t size_of(uint8_t status)
{
    if (status >= MIDI_SYSTEM)
        return status == 0xF2 ? 3 : status == 0xF1 || status == 0xF3 ? 2 : 1;
    return (status & 0xE0) == 0xC0 ? 2 : 3;
}

bool clap_append_midi(MidiBuffer *buffer, uint32_t frame, const ClapHeader *event)
{
    const ClapEvent *any = (const ClapEvent *)(const void *)event;
    if (event->type == CLAP_MIDI && any->midi.bytes[0] >= MIDI_NOTE_OFF)
        return midi_append(buffer, frame, any->midi.bytes, size_of(any->midi.bytes[0]));
    if (event->type == CLAP_SYSEX && any->sysex.size > 0 && any->sysex.size < MIDI_BUFFER_BYTES)
        return midi_append(buffer, frame, any->sysex.bytes, any->sysex.size);
    if (event->type > CLAP_NOTE_OFF || any->note.key < 0)
        return true;
    const bool on = event->type == CLAP_NOTE_ON;
    const uint8_t bytes[] = {
        (uint8_t)((on ? MIDI_NOTE_ON : MIDI_NOTE_OFF) | (any->note.channel < 0 ? 0 : any->note.channel & 0x0F)),
        (uint8_t)(any->note.key & 0x7F), (uint8_t)fmax(on, fmin(127, any->note.velocity * 127 + 0.5))};
    return midi_append(buffer, frame, bytes, sizeof bytes);
}

ClapTransport clap_transport_of(const Position *position, uint32_t sample_rate)
{
    /* CLAP's beats are quarter notes. */
    const int32_t unit = position->beat_unit > 0 ? position->beat_unit : BEAT_UNIT;
    const double beat = CLAP_TIME_UNIT * BEAT_UNIT / unit;
    const double bar_start = (double)position->bar * position->beats_per_bar;
    return (ClapTransport){
        .header = {sizeof(ClapTransport), 0, 0, CLAP_TRANSPORT, 0},
        .flags = CLAP_HAS_TEMPO | CLAP_HAS_SECONDS | CLAP_HAS_METRE | (position->has_bars ? CLAP_HAS_BEATS : 0) |
                 (position->rolling ? CLAP_IS_PLAYING : 0),
        .beats = (int64_t)((bar_start + position->bar_beat) * beat),
        .seconds = (int64_t)((double)position->frame / sample_rate * CLAP_TIME_UNIT),
        .tempo = position->beats_per_minute,
        .bar_start = (int64_t)(bar_start * beat),
        .bar = (int32_t)position->bar,
        .beats_per_bar = (uint16_t)position->beats_per_bar,
        .beat_unit = (uint16_t)unit,
    };
}
