/* Runs a chain through a pipeline whose cuts and lag change at random, and checks the audio and MIDI that come out. */
#pragma once

#include "check.h"

void pipeline_fuzz(Random *rng);
