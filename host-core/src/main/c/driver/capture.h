/* Keeps the latest samples of an input for Java, which finds their pitch. */
#pragma once

#include "base.h"

typedef struct Capture Capture;

void capture_write(Capture *capture, const float *samples, uint32_t frames);

/* Both Java and the C tests call these entry points. They are documented where they are defined. */
PH_API Capture *ph_capture_new(uint32_t frames);
PH_API void ph_capture_read(Capture *capture, float *into, uint32_t frames);
