/* All that the threads of the harness share. */
#pragma once

#include "driver/jack_control_client.h"
#include "driver/jack_master.h"
#include "driver/jack_runner.h"
#include "fake_jack.h"
#include "plan/delay_line.h"
#include "plan/fader.h"
#include "plan/thread_pool.h"
#include "test_node.h"

/* The gains of the twins always add up to 1, and nothing else disturbs them. The victim suffers everything. */
enum { LEFT_NODE, RIGHT_NODE, FAULTY_NODE, ATOM_FUZZER, OLD_EVENT_FUZZER, FIXED_NODES };

enum {
    IN_AUDIO,
    IN_MIDI,
    OUT_PAIR, /* their sum, TWIN_DELAY frames late */
    OUT_FAULTY,
    OUT_REST,   /* the others, through a changing delay and the fader */
    OUT_ECHO,   /* MIDI through both twins */
    OUT_FUZZED, /* what is left of the garblers' MIDI */
    OUT_MASTER,
    RIG_PORTS,
};

enum { PAIR_DELAY = 100, MAX_DELAY = MAX_PERIOD, MAX_TRANSIENT_NODES = 4 };

typedef struct {
    Kernel *kernel;
    ThreadPool *pool;
    Runner *runner;
    ControlClient *control_client;
    Master *master;
    jack_client_t runner_jack_client, control_jack_client, master_jack_client;
    jack_port_t *ports[RIG_PORTS];
    TestNode fixed_nodes[FIXED_NODES]; /* a node's id is its index */
    DelayLine *pair_delay, *changing_delay;
    Fader *fader;
} Rig;
