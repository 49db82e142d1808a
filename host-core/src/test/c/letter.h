/* A numbered patch:Set of varying length. It goes from the control thread to a plugin, its worker, and the pump. */
#pragma once

#include <lv2/atom/atom.h>
#include <lv2/patch/patch.h>

#include "lv2/urid.h"

enum { LETTER_TEXT_BYTES = 200, MAX_LETTERS_UNDER_WAY = 8 };

typedef struct {
    LV2_Atom_Object object;
    uint32_t number;
    uint8_t text[LETTER_TEXT_BYTES];
} Letter;

static inline uint32_t letter_size(uint32_t number)
{
    return offsetof(Letter, text) + number * 37 % LETTER_TEXT_BYTES;
}

static inline Letter letter_numbered(uint32_t number)
{
    const LV2_Atom atom = {letter_size(number) - sizeof atom, ph_urid_map(NULL, LV2_ATOM__Object)};
    Letter letter = {{atom, {0, ph_urid_map(NULL, LV2_PATCH__Set)}}, number, {0}};
    for (uint32_t i = 0; i < LETTER_TEXT_BYTES; i++)
        letter.text[i] = (uint8_t)(number + i);
    return letter;
}

/* Its number, which counts from 1, or 0 if it is damaged. */
static inline uint32_t letter_read(const void *bytes, uint32_t size)
{
    if (size < offsetof(Letter, text))
        return 0;
    uint32_t number;
    memcpy(&number, (const uint8_t *)bytes + offsetof(Letter, number), sizeof number);
    const Letter expected = letter_numbered(number);
    return size == letter_size(number) && memcmp(bytes, &expected, size) == 0 ? number : 0;
}
