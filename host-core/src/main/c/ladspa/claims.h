/* The MIDI controllers that a DSSI plugin has claimed for its ports. They move those, and are not passed on. */
#pragma once

#include "node/node.h"

/* Mirrored by LadspaProcessor.java. */
typedef struct {
    uint32_t port;
    int32_t controller; /* or -1 */
    int32_t parameter;  /* an NRPN, or -1 */
    float low, high;
    enum { CLAIM_LINEAR, CLAIM_LOGARITHMIC, CLAIM_WHOLE, CLAIM_SWITCH } shape;
} Claim;

typedef struct {
    const Claim *all;
    uint32_t count;
    int32_t parameter; /* the NRPN that data entry is for */
    bool parameter_chosen;
    uint8_t coarse; /* the last data entry */
} Claims;

/* True if the controller is claimed, and has been acted on. */
bool claims_take(Claims *claims, Node *node, uint8_t controller, uint8_t value);
