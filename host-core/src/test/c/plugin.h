/* An LV2 gain plugin that uses every host function that is allowed in a run, and misbehaves on request. */
#pragma once

#include "check.h"
#include "lv2/features.h"
#include "lv2/lv2_processor.h"
#include "patch.h"

enum {
    PORT_IN,
    PORT_EVENTS_IN,
    PORT_OUT,
    PORT_EVENTS_OUT,
    PORT_GAIN,
    PORT_FAULT,
    PORT_RUNS,
    PORT_TEMPO,
    PORT_SPARE,
    PORTS
};

/* What the plugin does with events. With ECHO it passes MIDI through, and returns patch messages by way of its
 * worker. */
typedef enum { ECHO, FUZZ_ATOMS, FUZZ_OLD_EVENTS, EVENT_MODES } EventMode;

/* The values of the trigger port PORT_FAULT. */
typedef enum { NO_FAULT, PUT_OUT_NAN, CRASH, CRASH_IN_WORK, HANG } FaultKind;

typedef struct {
    Node *node;
    Worker *worker;
    EventMode event_mode;
    Random rng;
    void *ports[PORTS];
    uint32_t runs;
    uint32_t reply_count;
    uint32_t replies[MAX_PATCHES_IN_FLIGHT];
    atomic_uint patches_answered;
} Plugin;

extern const LV2_Descriptor PLUGIN_DESCRIPTOR;
extern const LV2_Worker_Interface PLUGIN_WORKER;

/* Maps the URIs that the plugin looks up in a run, because mapping a new one there would take a lock. */
void plugin_prepare(void);
