/* Maps MIDI controllers to the control ports of a DSSI plugin, as the plugin requests. A mapped controller sets its
 * port, and is not passed on to the plugin. */
#pragma once

#include "node/node.h"

/* How a controller's range is spread over a port's range. LadspaProcessor.java mirrors this. */
typedef enum { CURVE_LINEAR, CURVE_LOGARITHMIC, CURVE_INTEGER, CURVE_TOGGLED } ControllerCurve;

/* Maps one controller or NRPN to a port. LadspaProcessor.java mirrors the layout. */
typedef struct {
    uint32_t port;
    int32_t controller; /* This is -1 if no controller is mapped. */
    int32_t nrpn;       /* This is -1 if no NRPN is mapped. */
    float low, high;
    ControllerCurve curve;
} ControllerMapping;

typedef struct {
    const ControllerMapping *mappings;
    uint32_t count;
    int32_t nrpn; /* Data entry applies to this NRPN. */
    bool nrpn_selected;
    uint8_t coarse; /* Holds the MSB of the last data entry. */
} ControllerMap;

/* Sets the ports that a control change is mapped to, and returns whether there were any. */
bool controller_map_apply(ControllerMap *map, Node *node, uint8_t controller, uint8_t value);
