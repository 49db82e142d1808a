/* The transport's position at the first frame of a cycle. */
#pragma once

#include "base.h"

enum { TICKS_PER_BEAT = 1920, BEAT_UNIT = 4 };

typedef struct {
    bool rolling;
    bool has_bars; /* This is true if `bar` and `bar_beat` are known. */
    int64_t frame;
    int64_t bar;     /* Bars count from 0. */
    double bar_beat; /* Beats count from 0 and have a fraction. */
    double ticks_per_beat;
    float beats_per_bar;
    float beats_per_minute;
    int32_t beat_unit;
    uint64_t deadline_ns; /* The cycle should have ended by this time. It is 0 outside real time. */
} Position;
