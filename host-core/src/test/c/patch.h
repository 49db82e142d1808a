/* A numbered patch:Set message of varying length. It travels from the control thread through a plugin and its worker
 * to the message reader. */
#pragma once

#include <lv2/atom/atom.h>
#include <lv2/patch/patch.h>

#include "lv2/urid.h"

enum { PATCH_TEXT_BYTES = 200, MAX_PATCHES_IN_FLIGHT = 8 };

typedef struct {
    LV2_Atom_Object object;
    uint32_t number;
    uint8_t text[PATCH_TEXT_BYTES];
} Patch;

static inline uint32_t patch_size(uint32_t number)
{
    return offsetof(Patch, text) + number * 37 % PATCH_TEXT_BYTES;
}

static inline Patch patch_numbered(uint32_t number)
{
    const LV2_Atom atom = {patch_size(number) - sizeof atom, ph_urid_map(NULL, LV2_ATOM__Object)};
    Patch patch = {{atom, {0, ph_urid_map(NULL, LV2_PATCH__Set)}}, number, {0}};
    for (uint32_t i = 0; i < PATCH_TEXT_BYTES; i++)
        patch.text[i] = (uint8_t)(number + i);
    return patch;
}

/* Returns the message's number, which counts from 1, or 0 if the message is damaged. */
static inline uint32_t patch_read(const void *bytes, uint32_t size)
{
    if (size < offsetof(Patch, text))
        return 0;
    uint32_t number;
    memcpy(&number, (const uint8_t *)bytes + offsetof(Patch, number), sizeof number);
    const Patch expected = patch_numbered(number);
    return size == patch_size(number) && memcmp(bytes, &expected, size) == 0 ? number : 0;
}
