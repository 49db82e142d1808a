/* The structures of LV2's old event extension. They are repeated here because its own header is deprecated, and
 * cannot be included without warnings. */
#pragma once

#include <stdint.h>

typedef struct {
    uint8_t *data;
    uint16_t header_size, stamp_type;
    uint32_t event_count, capacity, size;
} OldBuffer;

typedef struct {
    uint32_t frames, subframes;
    uint16_t type, size;
} OldEvent;
