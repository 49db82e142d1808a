/* Every message from the kernel to Java. Mirrored by Pump.java. */
#pragma once

#include "base.h"

/* No message is larger than this, including its payload. KernelMessageReader.java mirrors it. */
enum { MAX_MESSAGE_BYTES = 128 << 10 };

/* The values in MESSAGE_LOG and MESSAGE_PORT_STATE. Java passes them on to clients unchanged. */
enum { LOG_LEVEL_TRACE, LOG_LEVEL_NOTE, LOG_LEVEL_WARNING, LOG_LEVEL_ERROR };
enum { PORT_STATE_NORMAL, PORT_STATE_INACTIVE, PORT_STATE_BLOCKED };

/* What a message reports, and what its fields hold. MessageKind.java mirrors this. */
typedef enum {
    MESSAGE_MIDI = 1,        /* a: JACK frame time; b: up to three bytes, the first one lowest */
    MESSAGE_CONTROL = 2,     /* node; a: slot that CV or the plugin changed; b: bits of the value */
    MESSAGE_OUTPUTS = 3,     /* node: a watched output control has changed */
    MESSAGE_PLUGIN_DATA = 4, /* node; payload: for its format to read, such as a patch:Set atom */
    MESSAGE_PORT_STATE = 5,  /* node; a: slot; b: 0 normal, 1 inactive, 2 blocked */
    MESSAGE_LOG = 6,         /* node; a: level, 0 to 3; payload: text */
    MESSAGE_PEAKS = 7,       /* a level tap has heard something */
    MESSAGE_ROLLING = 8,     /* a: whether the transport rolls now */
    MESSAGE_TEMPO = 9,       /* another timebase master set a: bits of beats per bar; b: bits of the tempo */
    MESSAGE_PORT_ADDED = 10, /* a: whether it is a hardware MIDI source; payload: its name */
    MESSAGE_CONNECTION = 11, /* a: 1 made, 0 cut; payload: source, NUL, destination */
    MESSAGE_PERIOD = 12,     /* a: frames */
    MESSAGE_XRUN = 13,
    MESSAGE_SERVER_GONE = 14,
    MESSAGE_SESSION = 15,     /* payload: a pointer to JACK's session event */
    MESSAGE_FAULT = 16,       /* node: its plugin has faulted */
    MESSAGE_BAD_SAMPLES = 17, /* node: its plugin has put out NaN or infinity */
} MessageKind;

typedef struct {
    uint32_t kind;
    uint32_t node;
    uint32_t a;
    uint32_t b;
} Message;
