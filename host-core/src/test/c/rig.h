/* The state that the threads of the harness share. */
#pragma once

#include "driver/jack_control_client.h"
#include "driver/jack_master.h"
#include "driver/jack_runner.h"
#include "fake_jack.h"
#include "plan/delay_line.h"
#include "plan/fader.h"
#include "plan/thread_pool.h"
#include "test_node.h"

/* The nodes that every plan contains. The gains of the left and right nodes always add up to 1, and nothing else
 * changes their audio. All faults are injected into the faulty node. */
enum { LEFT_NODE, RIGHT_NODE, FAULTY_NODE, ATOM_FUZZER, OLD_EVENT_FUZZER, FIXED_NODES };

enum {
    IN_AUDIO,
    IN_MIDI,
    OUT_PAIR, /* Carries the sum of the left and right nodes, PAIR_DELAY frames late. */
    OUT_FAULTY,
    OUT_REST,   /* Carries the other nodes, through a changing delay and the fader. */
    OUT_ECHO,   /* Carries MIDI that has passed the left and right nodes. */
    OUT_FUZZED, /* Carries the MIDI that the host accepted from the fuzzers. */
    OUT_MASTER,
    RIG_PORTS,
};

enum { PAIR_DELAY = 100, MAX_DELAY = MAX_PERIOD, MAX_TRANSIENT_NODES = 4 };

typedef struct {
    Kernel *kernel;
    ThreadPool *pool;
    Runner *runner;
    ControlClient *control_client;
    MidiInput *midi_input, *control_midi_input;
    HeldNotes *thru_notes;
    jack_port_t *thru_port;
    Master *master;
    jack_client_t runner_jack_client, control_jack_client, master_jack_client;
    jack_port_t *ports[RIG_PORTS];
    TestNode fixed_nodes[FIXED_NODES]; /* A node's id is its index. */
    DelayLine *pair_delay, *changing_delay;
    Fader *fader;
} Rig;
