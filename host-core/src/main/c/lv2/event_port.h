/* The buffer of one atom port, or of one port of the old event extension. */
#pragma once

#include <lv2/atom/forge.h>

#include "lv2/window_queues.h"
#include "midi_buffer.h"
#include "node/node.h"

/* Mirrored by Lv2Processor.java. */
typedef enum { PORT_OLD_EVENTS = 1, PORT_TAKES_POSITION = 2, PORT_TAKES_PATCHES = 4 } EventPortFlag;

typedef struct {
    LV2_Atom_Forge forge; /* for its URIDs, and for writing positions */
    LV2_URID midi_event, patch_set;
    LV2_URID position, speed, frame, bar, bar_beat, beat, beat_unit, beats_per_bar, beats_per_minute, ticks_per_beat;
} Urids;

typedef struct {
    uint32_t index;
    uint32_t flags;
    uint32_t capacity;
    void *buffer;
} EventPort;

/* Not for audio threads. Release the buffer with free(). */
void urids_init(Urids *urids);
bool event_port_init(EventPort *port, uint32_t index, uint32_t flags, uint32_t capacity);

/* Fills an input with the block's position, its MIDI and as much of the inbox as fits. */
void event_port_prepare_input(EventPort *port, Urids *urids, const Block *block, const MidiBuffer *midi,
                              Queue *patches);

/* Adds the oldest of a window's letters to a filled input, as long as they are for it and fit. */
void event_port_append_window_events(EventPort *port, const Block *block, Queue *events);

void event_port_prepare_output(EventPort *port, const Urids *urids);

/* Reads an output, trusting none of its sizes: MIDI goes to `midi` unless that is NULL, patch:Set goes to Java, and
 * everything to `window` unless that is NULL. */
void event_port_read_output(const EventPort *port, const Urids *urids, const Block *block, MidiBuffer *midi, Node *node,
                            WindowQueues *window);
