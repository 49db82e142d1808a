/* The process callback of the `mod-host` JACK client. It receives and sends MIDI, measures peaks and watches the
 * transport. */
#pragma once

#include <jack/jack.h>

#include "driver/capture.h"
#include "driver/direct_mapping.h"
#include "driver/jack_midi.h"
#include "kernel.h"

enum { MAX_METERS = 64 }; /* PeakMeters.java mirrors this. */

typedef struct ControlClient ControlClient;

/* Both Java and the C tests call these entry points. They are documented where they are defined. */
PH_API ControlClient *ph_control_client_new(Kernel *kernel, jack_client_t *client, jack_port_t *midi_in,
                                            MidiInput *input);
PH_API void ph_control_client_set_midi_thru(ControlClient *self, jack_port_t *port, HeldNotes *held);
PH_API void ph_control_client_release_thru(ControlClient *self, int panic);
PH_API void ph_control_client_set_release(ControlClient *self, jack_port_t *port, HeldNotes *held);
PH_API void ph_control_client_free(ControlClient *self);
PH_API int ph_control_client_offer_timebase(ControlClient *self);
PH_API void ph_control_client_align(ControlClient *self, jack_nframes_t frame_time, float bar_beat);
PH_API void ph_control_client_send_clock(ControlClient *self, int on);
PH_API int ph_control_client_send_midi(ControlClient *self, const uint8_t *bytes, uint32_t size);
PH_API void ph_control_client_set_mappings(ControlClient *self, DirectMapping *const *table);
PH_API void ph_control_client_set_midi_out(ControlClient *self, jack_port_t *port);
PH_API void ph_control_client_set_meter(ControlClient *self, int index, jack_port_t *port);
PH_API void ph_control_client_set_capture(ControlClient *self, jack_port_t *port, Capture *capture);
PH_API void ph_control_client_take_peaks(ControlClient *self, float *peaks);
