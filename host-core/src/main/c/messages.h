/* Every message that the kernel sends to Java. */
#pragma once

#include "base.h"

/* No message is larger than this, including its payload. KernelMessageReader.java mirrors it. */
enum { MAX_MESSAGE_BYTES = 128 << 10 };

/* The values in MESSAGE_LOG and MESSAGE_PORT_STATE. Java passes them on to clients unchanged. */
enum { LOG_LEVEL_TRACE, LOG_LEVEL_NOTE, LOG_LEVEL_WARNING, LOG_LEVEL_ERROR };
enum { PORT_STATE_NORMAL, PORT_STATE_INACTIVE, PORT_STATE_BLOCKED };

/* What a message reports, and what its fields hold. MessageKind.java mirrors this. */
typedef enum {
    /* MIDI arrived. `a` is the JACK frame time, and `b` holds up to three bytes, the first one lowest. */
    MESSAGE_MIDI = 1,
    /* CV or the plugin changed a control input. `a` is the slot, and `b` holds the bits of the value. */
    MESSAGE_CONTROL = 2,
    /* A watched control output has changed. */
    MESSAGE_OUTPUTS = 3,
    /* The plugin reported something. The payload depends on its format; for LV2 it is a patch:Set atom. */
    MESSAGE_PLUGIN_DATA = 4,
    /* A port's state changed. `a` is the slot, and `b` is a PORT_STATE value. */
    MESSAGE_PORT_STATE = 5,
    /* The plugin logged the text in the payload. `a` is a LOG_LEVEL value. */
    MESSAGE_LOG = 6,
    /* A peak meter has measured a signal. */
    MESSAGE_PEAKS = 7,
    /* The transport started or stopped. `a` says whether it is rolling now. */
    MESSAGE_ROLLING = 8,
    /* Another timebase master changed the tempo. `a` and `b` hold the bits of beats per bar and per minute. */
    MESSAGE_TEMPO = 9,
    /* A JACK port appeared. The payload is its name, and `a` says whether it is a hardware MIDI source. */
    MESSAGE_PORT_ADDED = 10,
    /* Two ports were connected (`a` is 1) or disconnected (0). The payload is source, NUL, destination. */
    MESSAGE_CONNECTION = 11,
    /* JACK's period has changed to `a` frames. */
    MESSAGE_PERIOD = 12,
    MESSAGE_XRUN = 13,
    MESSAGE_SERVER_GONE = 14,
    /* A session manager sent a request. The payload is a pointer to JACK's session event. */
    MESSAGE_SESSION = 15,
    /* The plugin has crashed or hung. */
    MESSAGE_FAULT = 16,
    /* The plugin has put out NaN or infinity (`a` is 0), or such samples have come to its inputs (1). */
    MESSAGE_BAD_SAMPLES = 17,
    /* MIDI arrived for the direct mapping `a`. `b` holds the bits of the value that it has set, or of NaN. */
    MESSAGE_MAPPED = 18,
} MessageKind;

/* The header of a message, which the payload follows. `node` is the id of the plugin's node, or 0 if the message is
 * not about a plugin. KernelMessageReader.java mirrors the layout. */
typedef struct {
    uint32_t kind;
    uint32_t node;
    uint32_t a;
    uint32_t b;
} Message;
