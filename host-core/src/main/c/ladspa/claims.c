#include "ladspa/claims.h"

#include <math.h>

enum { DATA_COARSE = 6, DATA_FINE = 38, NRPN_FINE = 98, NRPN_COARSE, RPN_FINE, RPN_COARSE };

static float value_at(const Claim *claim, float travel)
{
    if (claim->shape == CLAIM_SWITCH)
        return travel >= 0.5F ? claim->high : claim->low;
    const float value = claim->shape == CLAIM_LOGARITHMIC ? claim->low * powf(claim->high / claim->low, travel)
                                                          : claim->low + travel * (claim->high - claim->low);
    return fminf(claim->shape == CLAIM_WHOLE ? rintf(value) : value, claim->high);
}

static void follow_parameter(Claims *claims, uint8_t controller, uint8_t value)
{
    if (controller == NRPN_COARSE)
        claims->parameter = value << 7 | (claims->parameter & 0x7F);
    if (controller == NRPN_FINE)
        claims->parameter = (claims->parameter & ~0x7F) | value;
    if (controller >= NRPN_FINE && controller <= RPN_COARSE)
        claims->parameter_chosen = controller <= NRPN_COARSE;
    if (controller == DATA_COARSE)
        claims->coarse = value;
}

bool claims_take(Claims *claims, Node *node, uint8_t controller, uint8_t value)
{
    follow_parameter(claims, controller, value);
    const bool is_data = claims->parameter_chosen && (controller == DATA_COARSE || controller == DATA_FINE);
    const float travel =
        is_data && controller == DATA_FINE ? (float)(claims->coarse << 7 | value) / 16383 : (float)value / 127;
    bool taken = false;
    for (const Claim *claim = claims->all; claim < claims->all + claims->count; claim++) {
        if (claim->controller == controller || (is_data && claim->parameter == claims->parameter)) {
            node_move_control(node, claim->port, value_at(claim, travel));
            taken = true;
        }
    }
    return taken;
}
