#include "driver/direct_mapping.h"

#include <math.h>

#include "midi_buffer.h"
#include "node/bypass.h"

static bool is_left_to_java(const DirectMapping *mapping)
{
    return mapping->memory->slots[mapping->slot].watched || now_ns() < mapping->in_java_until_ns;
}

static void set_value(DirectMapping *mapping, float value)
{
    Slot *slots = mapping->memory->slots;
    mapping->latest = value;
    slots[mapping->slot].value = value;
    if (mapping->enabled_slot >= 0 && slots[mapping->slot - SLOT_BYPASS + SLOT_BYPASS_MODE].value == BYPASS_BY_PLUGIN)
        slots[mapping->enabled_slot].value = value > 0.5F ? 0.0F : 1.0F;
    atomic_fetch_add(&mapping->memory->serial, 1);
}

static void apply(DirectMapping *mapping, uint8_t midi_value)
{
    float value = mapping->values[midi_value];
    const float present = mapping->memory->slots[mapping->slot].value;
    if (!isnan(mapping->middle) && (present - mapping->middle) * (value - mapping->off) >= 0)
        value = mapping->off;
    if (!isnan(value))
        set_value(mapping, value);
    mapping->result = value;
}

bool direct_mappings_apply(DirectMapping *const *table, Kernel *kernel, const uint8_t *bytes)
{
    const bool note_off = (bytes[0] & 0xF0) == MIDI_NOTE_OFF;
    const uint32_t status = note_off ? bytes[0] - MIDI_NOTE_OFF + MIDI_NOTE_ON : bytes[0];
    const uint32_t number = bytes[1] & 0x7F;
    bool mapped = false;
    for (DirectMapping *const *each = table; *each; each++) {
        if ((*each)->status != status || (*each)->number != number)
            continue;
        if (is_left_to_java(*each))
            return false;
        mapped = true;
    }
    if (!mapped)
        return false;
    atomic_fetch_add(&kernel->midi_batch, 1);
    for (DirectMapping *const *each = table; *each; each++)
        if ((*each)->status == status && (*each)->number == number)
            apply(*each, note_off ? 0 : bytes[2] & 0x7F);
    atomic_fetch_add(&kernel->midi_batch, 1);
    /* Java is told only now, because waking it takes long enough for a cycle to meet the batch. */
    for (DirectMapping *const *each = table; *each; each++)
        if ((*each)->status == status && (*each)->number == number)
            kernel_post(kernel, QUEUE_MIDI, (Message){MESSAGE_MAPPED, 0, (*each)->id, float_bits((*each)->result)},
                        NULL, 0);
    return true;
}
