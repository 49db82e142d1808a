/* Moves controls from MIDI within the cycle, so that a pause of Java's garbage collector cannot delay a pedal. Java
 * works out what each value does, and is told afterwards what has been set. */
#pragma once

#include "node/controls.h"

enum { MIDI_VALUES = 128 };

/* One mapping of a controller or a note. Java owns the memory, and DirectMapping.java mirrors the layout. */
typedef struct {
    NodeMemory *memory;
    _Atomic uint64_t in_java_until_ns; /* Until this time, messages go to Java, which can recognise an echo. */
    uint32_t id;
    uint32_t status; /* This includes the channel. For a note, it is that of a Note On. */
    uint32_t number;
    uint32_t slot;
    int32_t enabled_slot; /* If the control is the bypass, this is the plugin's own switch. Otherwise it is -1. */
    /* Unless `middle` is NaN, the mapping toggles: it sets `off` in place of a value on the same side of `middle` as
     * the present one. */
    float middle, off;
    _Atomic float latest;      /* Holds the value that the audio thread has set last. */
    float values[MIDI_VALUES]; /* Holds the control's value for each MIDI value, or NaN for no change. */
    float result;              /* The audio thread keeps what the last message did here. */
} DirectMapping;

/* Applies a message of three bytes to all its mappings, and returns true. If it has none, or Java must handle one of
 * them, nothing is done. The table ends with NULL. */
bool direct_mappings_apply(DirectMapping *const *table, Kernel *kernel, const uint8_t *bytes);
