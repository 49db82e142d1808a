/* A fake libjack with just the functions that the kernel's process callbacks need. The harness acts as the server. */
#pragma once

#include <jack/jack.h>

#include "midi_buffer.h"

/* A port is its own buffer, which is also what the offline driver expects. */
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

/* The state of the fake transport. Only the audio thread uses it. */
typedef struct {
    jack_nframes_t frame_time;
    jack_transport_state_t state;
    jack_position_t position;
} FakeTransport;

extern FakeTransport fake_transport;
