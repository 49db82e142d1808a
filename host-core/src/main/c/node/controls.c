#include "node/controls.h"

#include <stdlib.h>

static void publish(Controls *controls, uint32_t slot, float value)
{
    atomic_store_explicit(&controls->memory->slots[slot].value, value, memory_order_relaxed);
}

static void list_add(SlotList *list, uint32_t slot)
{
    list->slots[list->count++] = slot;
}

bool controls_init(Controls *controls, NodeMemory *memory, const uint8_t *roles, uint32_t port_count)
{
    const size_t count = port_count + EXTRA_SLOTS;
    float *values = resident_alloc(count * ((3 + MAX_STAGES) * sizeof(float) + 3 * sizeof(uint32_t) + 1));
    if (!values)
        return false;
    uint32_t *lists = (uint32_t *)(void *)(values + (3 + MAX_STAGES) * count);
    *controls = (Controls){
        .memory = memory,
        .port_count = port_count,
        .roles = (uint8_t *)(lists + 3 * count),
        .live = values,
        .staged = values + count,
        .defaults = values + 2 * count,
        .queue.rows = values + 3 * count,
        .inputs.slots = lists,
        .outputs.slots = lists + count,
        .driven.slots = lists + 2 * count,
    };
    for (uint32_t slot = 0; slot < count; slot++) {
        const uint8_t role = slot < port_count ? roles[slot] : ROLE_INPUT;
        controls->roles[slot] = role;
        controls->live[slot] = controls->defaults[slot] = controls_shared_value(controls, slot);
        if (role != ROLE_NONE)
            list_add(role == ROLE_OUTPUT ? &controls->outputs : &controls->inputs, slot);
        if (role >= ROLE_TRIGGER)
            list_add(&controls->driven, slot);
        controls->wants_position |= role >= ROLE_BEATS_PER_MINUTE;
    }
    return true;
}

void controls_destroy(Controls *controls)
{
    free(controls->live);
}

void controls_stage(Controls *controls)
{
    controls->staged_serial = atomic_load_explicit(&controls->memory->serial, memory_order_acquire);
    if (controls->staged_serial == controls->live_serial)
        return;
    for (uint32_t i = 0; i < controls->inputs.count; i++) {
        const uint32_t slot = controls->inputs.slots[i];
        controls->staged[slot] = atomic_load_explicit(&controls->memory->slots[slot].value, memory_order_acquire);
    }
}

static void flush_queue(Controls *controls)
{
    while (controls->queue.count > 0)
        controls_apply_queued(controls, controls->queue.blocks[controls->queue.first]);
}

void controls_commit(Controls *controls)
{
    flush_queue(controls);
    if (controls->staged_serial == controls->live_serial)
        return;
    controls->live_serial = controls->staged_serial;
    for (uint32_t i = 0; i < controls->inputs.count; i++) {
        const uint32_t slot = controls->inputs.slots[i];
        controls->live[slot] = controls->staged[slot];
    }
}

void controls_commit_bypass(Controls *controls, int32_t slot)
{
    flush_queue(controls);
    if (controls->staged_serial == controls->live_serial)
        return;
    if (slot >= 0)
        controls->live[slot] = controls->staged[slot];
    for (uint32_t extra = controls->port_count; extra < controls->port_count + EXTRA_SLOTS; extra++)
        controls->live[extra] = controls->staged[extra];
}

static float host_value(SlotRole role, bool freewheeling, const Position *position)
{
    switch (role) {
    case ROLE_FREEWHEEL:
        return freewheeling ? 1.0F : 0.0F;
    case ROLE_BEATS_PER_MINUTE:
        return position->beats_per_minute;
    case ROLE_BEATS_PER_BAR:
        return position->beats_per_bar;
    default:
        return position->rolling ? 1.0F : 0.0F;
    }
}

void controls_before_run(Controls *controls, const Kernel *kernel, const Position *position)
{
    for (uint32_t i = 0; i < controls->driven.count; i++) {
        const uint32_t slot = controls->driven.slots[i];
        if (controls->roles[slot] == ROLE_TRIGGER) {
            /* The shared value is reset before the run, so that a press during the run counts as a new one. */
            float fired = controls->live[slot];
            if (fired != controls->defaults[slot])
                atomic_compare_exchange_strong(&controls->memory->slots[slot].value, &fired, controls->defaults[slot]);
        } else {
            controls->live[slot] =
                host_value(controls->roles[slot], kernel->freewheeling || controls->unheard, position);
            publish(controls, slot, controls->live[slot]);
        }
    }
}

void controls_reset_triggers(Controls *controls)
{
    for (uint32_t i = 0; i < controls->driven.count; i++) {
        const uint32_t slot = controls->driven.slots[i];
        if (controls->roles[slot] == ROLE_TRIGGER)
            controls->live[slot] = controls->defaults[slot];
    }
}

bool controls_after_run(Controls *controls)
{
    controls_reset_triggers(controls);
    bool notify = false;
    for (uint32_t i = 0; i < controls->outputs.count; i++) {
        const uint32_t slot = controls->outputs.slots[i];
        if (float_bits(controls->live[slot]) == float_bits(controls_shared_value(controls, slot)))
            continue;
        /* These accesses are sequentially consistent, so that no change is missed when Java starts to watch a slot
         * and then reads it. */
        atomic_store(&controls->memory->slots[slot].value, controls->live[slot]);
        notify |= atomic_load(&controls->memory->slots[slot].watched) != 0;
    }
    return notify && !atomic_exchange(&controls->memory->outputs_pending, 1);
}

void controls_request(Controls *controls, uint32_t slot, float value)
{
    publish(controls, slot, value);
    atomic_fetch_add_explicit(&controls->memory->serial, 1, memory_order_release);
}
