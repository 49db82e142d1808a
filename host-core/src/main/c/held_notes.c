#include "held_notes.h"

enum { WORDS = 3, PEDAL_WORD = 2, WHEEL_BIT = 63 };

/* The pedals that make notes last are the controllers 64, 66 and 69. Their bits count from the first of them. */
enum { SUSTAIN = 64, SOSTENUTO = 66, HOLD_2 = 69 };

static uint64_t word_of(const HeldNotes *held, int channel, int word)
{
    return atomic_load_explicit(&held->words[channel][word], memory_order_relaxed);
}

static void set_word(HeldNotes *held, int channel, int word, uint64_t bits)
{
    atomic_store_explicit(&held->words[channel][word], bits, memory_order_relaxed);
}

static void set_bit(HeldNotes *held, int channel, int word, int bit, bool on)
{
    const uint64_t others = word_of(held, channel, word) & ~(UINT64_C(1) << bit);
    set_word(held, channel, word, others | (uint64_t)on << bit);
}

void held_notes_track(HeldNotes *held, const uint8_t *bytes, size_t size)
{
    if (size != 3)
        return;
    const int kind = bytes[0] & 0xF0;
    const int channel = bytes[0] & 0x0F;
    const int first = bytes[1] & 0x7F;
    if (kind == MIDI_NOTE_ON || kind == MIDI_NOTE_OFF)
        set_bit(held, channel, first / 64, first % 64, kind == MIDI_NOTE_ON && bytes[2] > 0);
    else if (kind == MIDI_CONTROL && (first == SUSTAIN || first == SOSTENUTO || first == HOLD_2))
        set_bit(held, channel, PEDAL_WORD, first - SUSTAIN, bytes[2] > 0);
    else if (kind == MIDI_PITCH_WHEEL)
        set_bit(held, channel, PEDAL_WORD, WHEEL_BIT, first != 0 || bytes[2] != 0x40);
}

void held_notes_track_all(HeldNotes *held, const MidiBuffer *events)
{
    const MidiEvent *event;
    for (uint32_t at = 0; (event = midi_at(events, at)); at += midi_span(event))
        held_notes_track(held, event->bytes, event->size);
}

static void append(MidiBuffer *into, int status, int first, int second)
{
    midi_append(into, 0, (const uint8_t[]){(uint8_t)status, (uint8_t)first, (uint8_t)second}, 3);
}

void held_notes_release(const HeldNotes *held, unsigned channels, MidiBuffer *into)
{
    for (int word = 0; word < WORDS; word++) {
        for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
            for (uint64_t bits = channels >> channel & 1 ? word_of(held, channel, word) : 0; bits; bits &= bits - 1) {
                const int bit = __builtin_ctzll(bits);
                if (word != PEDAL_WORD)
                    append(into, MIDI_NOTE_OFF | channel, 64 * word + bit, 0x40);
                else if (bit != WHEEL_BIT)
                    append(into, MIDI_CONTROL | channel, SUSTAIN + bit, 0);
                else
                    append(into, MIDI_PITCH_WHEEL | channel, 0, 0x40);
            }
        }
    }
}

void held_notes_append_panic(MidiBuffer *into)
{
    midi_append_to_all_channels(into, SUSTAIN);
    midi_append_to_all_channels(into, MIDI_ALL_NOTES_OFF);
    midi_append_to_all_channels(into, MIDI_ALL_SOUND_OFF);
}

void held_notes_subtract(HeldNotes *held, const HeldNotes *other)
{
    for (int channel = 0; channel < MIDI_CHANNELS; channel++)
        for (int word = 0; word < WORDS; word++)
            set_word(held, channel, word, word_of(held, channel, word) & ~word_of(other, channel, word));
}

void held_notes_clear(HeldNotes *held)
{
    held_notes_subtract(held, held);
}

/* Creates an empty HeldNotes. Release it with ph_free. */
PH_API HeldNotes *ph_held_notes_new(void)
{
    return resident_alloc(sizeof(HeldNotes));
}

/* Returns whether anything is held. Any thread may call it. */
PH_API int ph_held_notes_any(const HeldNotes *held)
{
    uint64_t any = 0;
    for (int channel = 0; channel < MIDI_CHANNELS; channel++)
        for (int word = 0; word < WORDS; word++)
            any |= word_of(held, channel, word);
    return any != 0;
}

/* Adds to `held` all that `other` holds. Audio threads may call it too. */
PH_API void ph_held_notes_add(HeldNotes *held, const HeldNotes *other)
{
    for (int channel = 0; channel < MIDI_CHANNELS; channel++)
        for (int word = 0; word < WORDS; word++)
            set_word(held, channel, word, word_of(held, channel, word) | word_of(other, channel, word));
}
