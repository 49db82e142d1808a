/* As much of libjack as the kernel's process callbacks need. The harness is the server. */
#pragma once

#include <jack/jack.h>

#include "midi_buffer.h"

/* A port is its own buffer, as the offline driver wants it too. */
struct _jack_port {
    union {
        float samples[MAX_PERIOD];
        MidiBuffer midi;
    };
};

struct _jack_client {
    JackProcessCallback process;
    JackTimebaseCallback timebase;
    JackLatencyCallback latency;
    void *argument;
};

/* Audio thread. */
typedef struct {
    jack_nframes_t frame_time;
    jack_transport_state_t state;
    jack_position_t position;
} FakeTransport;

extern FakeTransport fake_transport;
