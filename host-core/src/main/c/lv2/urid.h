/* The process-wide URID map. An audio thread can safely look up a known URI or URID. Mapping a new URI takes a lock. */
#pragma once

#include <lv2/urid/urid.h>

#include "base.h"

PH_API LV2_URID ph_urid_map(LV2_URID_Map_Handle unused, const char *uri);
PH_API const char *ph_urid_unmap(LV2_URID_Unmap_Handle unused, LV2_URID urid);
