#include "ladspa/controller_map.h"

#include <math.h>

enum { DATA_COARSE = 6, DATA_FINE = 38, NRPN_FINE = 98, NRPN_COARSE, RPN_FINE, RPN_COARSE };

static float value_at(const ControllerMapping *mapping, float fraction)
{
    if (mapping->curve == CURVE_TOGGLED)
        return fraction >= 0.5F ? mapping->high : mapping->low;
    const float value = mapping->curve == CURVE_LOGARITHMIC
                            ? mapping->low * powf(mapping->high / mapping->low, fraction)
                            : mapping->low + fraction * (mapping->high - mapping->low);
    return fminf(mapping->curve == CURVE_INTEGER ? rintf(value) : value, mapping->high);
}

static void track_nrpn(ControllerMap *map, uint8_t controller, uint8_t value)
{
    if (controller == NRPN_COARSE)
        map->nrpn = value << 7 | (map->nrpn & 0x7F);
    if (controller == NRPN_FINE)
        map->nrpn = (map->nrpn & ~0x7F) | value;
    if (controller >= NRPN_FINE && controller <= RPN_COARSE)
        map->nrpn_selected = controller <= NRPN_COARSE;
    if (controller == DATA_COARSE)
        map->coarse = value;
}

bool controller_map_apply(ControllerMap *map, Node *node, uint8_t controller, uint8_t value)
{
    track_nrpn(map, controller, value);
    const bool is_data = map->nrpn_selected && (controller == DATA_COARSE || controller == DATA_FINE);
    const float fraction =
        is_data && controller == DATA_FINE ? (float)(map->coarse << 7 | value) / 16383 : (float)value / 127;
    bool mapped = false;
    for (const ControllerMapping *mapping = map->mappings; mapping < map->mappings + map->count; mapping++) {
        if (mapping->controller == controller || (is_data && mapping->nrpn == map->nrpn)) {
            node_set_control(node, mapping->port, value_at(mapping, fraction));
            mapped = true;
        }
    }
    return mapped;
}
