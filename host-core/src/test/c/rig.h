/* All that the threads of the harness share. */
#pragma once

#include "fake_jack.h"
#include "pedal.h"

/* The gains of the twins always add up to 1, and nothing else disturbs them. The victim suffers everything. */
enum { LEFT_TWIN, RIGHT_TWIN, VICTIM, ATOM_GARBLER, OLD_GARBLER, RESIDENTS };

enum {
    IN_AUDIO,
    IN_MIDI,
    OUT_TWINS, /* their sum, TWIN_DELAY frames late */
    OUT_VICTIM,
    OUT_REST,   /* the others, through a changing delay and the fader */
    OUT_ECHO,   /* MIDI through both twins */
    OUT_GARBLE, /* what is left of the garblers' MIDI */
    OUT_MASTER,
    RIG_PORTS,
};

enum { TWIN_DELAY = 100, MAX_DELAY = MAX_PERIOD, MAX_GUESTS = 4 };

typedef struct {
    Kernel *kernel;
    Crew *crew;
    Runner *runner;
    Hub *hub;
    Master *master;
    jack_client_t runner_client, hub_client, master_client;
    jack_port_t *ports[RIG_PORTS];
    Pedal residents[RESIDENTS]; /* a node's id is its index */
    DelayLine *twin_delay, *changing_delay;
    Fader *fader;
} Rig;
