/* The MIDI controllers that a DSSI plugin has claimed for its ports. They move those, and are not passed on. */
#pragma once

#include "node/node.h"

/* How a controller's range is spread over a port's range. LadspaProcessor.java mirrors this. */
typedef enum { CURVE_LINEAR, CURVE_LOGARITHMIC, CURVE_INTEGER, CURVE_TOGGLED } ControllerCurve;

/* Mirrored by LadspaProcessor.java. */
typedef struct {
    uint32_t port;
    int32_t controller; /* or -1 */
    int32_t nrpn;       /* an NRPN, or -1 */
    float low, high;
    ControllerCurve curve;
} ControllerMapping;

typedef struct {
    const ControllerMapping *mappings;
    uint32_t count;
    int32_t nrpn; /* the NRPN that data entry is for */
    bool nrpn_selected;
    uint8_t coarse; /* the last data entry */
} ControllerMap;

/* True if the controller is claimed, and has been acted on. */
bool controller_map_apply(ControllerMap *map, Node *node, uint8_t controller, uint8_t value);
