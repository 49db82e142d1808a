/* The buffer of one atom port, or of one port of the old event extension. */
#pragma once

#include <lv2/atom/forge.h>

#include "lv2/window_queues.h"
#include "midi_buffer.h"
#include "node/node.h"

/* The properties of an event port. Lv2Processor.java mirrors this. */
typedef enum { PORT_OLD_EVENTS = 1, PORT_TAKES_POSITION = 2, PORT_TAKES_PATCHES = 4 } EventPortFlag;

typedef struct {
    LV2_Atom_Forge forge; /* The forge provides the atom URIDs, and writes positions. */
    LV2_URID midi_event, patch_set, patch_put, patch_patch, patch_error, state_changed;
    LV2_URID position, speed, frame, bar, bar_beat, beat, beat_unit, beats_per_bar, beats_per_minute, ticks_per_beat;
} Urids;

typedef struct {
    uint32_t index;
    uint32_t flags;
    uint32_t capacity;
    void *buffer;
    bool state_changed; /* The plugin has sent state:StateChanged here, and Java has not been told yet. */
} EventPort;

/* These two set up the URIDs and a port. Audio threads must not call them. Release the port's buffer with free(). */
void urids_init(Urids *urids);
bool event_port_init(EventPort *port, uint32_t index, uint32_t flags, uint32_t capacity);

/* Fills an input with the block's position, its MIDI, and as many queued patch messages as fit. */
void event_port_prepare_input(EventPort *port, Urids *urids, const Block *block, const MidiBuffer *midi,
                              Queue *patches);

/* Appends a window's queued events to a prepared input. It stops at the first one that is for another port or does
 * not fit. */
void event_port_append_window_events(EventPort *port, const Block *block, Queue *events);

/* Marks an output as empty, and tells the plugin its capacity. */
void event_port_prepare_output(EventPort *port, const Urids *urids);

/* Reads an output without trusting the sizes in it. MIDI goes to `midi`, patch messages and
 * state:StateChanged go to Java, and all atoms go to `window`. `midi` and `window` may be NULL. */
void event_port_read_output(EventPort *port, const Urids *urids, const Block *block, MidiBuffer *midi, Node *node,
                            WindowQueues *window);
