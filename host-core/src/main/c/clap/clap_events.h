/* Converts between the kernel's MIDI and transport, and CLAP's events. */
#pragma once

#include "clap/clap_abi.h"
#include "midi_buffer.h"
#include "position.h"

typedef union {
    ClapHeader header;
    ClapNote note;
    ClapParamValue param;
    ClapMidi midi;
    ClapSysex sysex;
} ClapEvent;

/* Converts MIDI for a plugin that takes these dialects. Returns false if they have no such event. */
bool clap_event_of(ClapEvent *event, const MidiEvent *midi, uint32_t time, uint32_t dialects);

/* Appends a plugin's event to a MIDI buffer, if it is a note or MIDI. Returns false if there is no room. */
bool clap_append_midi(MidiBuffer *buffer, uint32_t frame, const ClapHeader *event);

ClapTransport clap_transport_of(const Position *position, uint32_t sample_rate);
