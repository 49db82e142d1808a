/* The processor for LADSPA plugins, and for DSSI plugins, which add MIDI and programs to LADSPA. */
#pragma once

#include "ladspa/sequencer.h"

/* The plugin's functions that the kernel calls. Any but connect_port may be NULL. Descriptor.java mirrors the layout.
 */
typedef struct {
    void (*connect_port)(void *plugin, unsigned long port, float *data);
    void (*run)(void *plugin, unsigned long frames);
    void (*run_synth)(void *plugin, unsigned long frames, SequencerEvent *events, unsigned long count);
    void (*run_multiple_synths)(unsigned long plugin_count, void **plugins, unsigned long frames,
                                SequencerEvent **events, unsigned long *counts);
    void (*select_program)(void *plugin, unsigned long bank, unsigned long program);
} LadspaFunctions;

/* The payload of MESSAGE_PLUGIN_DATA after a MIDI program change. DssiProgram.java mirrors the layout. */
typedef struct {
    uint32_t bank;
    uint32_t program;
} ProgramChange;
