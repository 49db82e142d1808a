/* The host functions that an LV2 plugin may call from any thread, including the audio thread. Java builds the feature
 * structures that point to them, and uses the plugin's node as their handle. */
#pragma once

#include <lv2/log/log.h>
#include <lv2/state/state.h>

#include "node/node.h"

/* Both plugins and the C tests call these entry points. They are documented where they are defined. */
LV2_LOG_FUNC(3, 4) PH_API int ph_lv2_log_printf(Node *node, LV2_URID type, const char *format, ...);
PH_API int ph_lv2_request_change(Node *node, uint32_t port, float value);
PH_API int ph_lv2_update_port_state(Node *node, uint32_t port, int state);
PH_API LV2_URID ph_lv2_next_state_key(LV2_State_Retrieve_Function retrieve, LV2_State_Handle state, LV2_URID after);
