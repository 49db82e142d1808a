/* Delays control values in a later stage of a pipeline, so that they meet the same audio as in the first. */
#include <math.h>

#include "node/controls.h"

static uint32_t slot_count(const Controls *controls)
{
    return controls->port_count + EXTRA_SLOTS;
}

/* Returns a row by its place in the queue, counted from the oldest. */
static float *row_at(const Controls *controls, uint32_t place)
{
    return controls->queue.rows + (size_t)((controls->queue.first + place) % MAX_STAGES) * slot_count(controls);
}

/* Starts a row in which nothing has changed. If the queue is full, it goes on with the newest row. */
static void begin_row(Controls *controls, uint32_t block)
{
    ControlQueue *queue = &controls->queue;
    if (queue->count == MAX_STAGES)
        return;
    queue->blocks[(queue->first + queue->count) % MAX_STAGES] = block;
    float *row = row_at(controls, queue->count++);
    for (uint32_t slot = 0; slot < slot_count(controls); slot++)
        row[slot] = NAN;
}

/* Returns the value that a slot will have once the queue is empty. */
static float final_value(const Controls *controls, uint32_t slot)
{
    for (uint32_t place = controls->queue.count; place > 0; place--)
        if (!isnan(row_at(controls, place - 1)[slot]))
            return row_at(controls, place - 1)[slot];
    return controls->live[slot];
}

/* Puts a staged value into the newest row if it is a change. Values that the kernel has set itself in the meantime, as
 * for a modulator, are therefore not overwritten with older ones. */
static void queue_slot(Controls *controls, uint32_t slot)
{
    float value = controls->staged[slot];
    const bool trigger = controls->roles[slot] == ROLE_TRIGGER;
    if (value == (trigger ? controls->defaults[slot] : final_value(controls, slot)))
        return;
    row_at(controls, controls->queue.count - 1)[slot] = value;
    if (trigger) /* It is reset now, or it would be queued again until it has fired. */
        atomic_compare_exchange_strong(&controls->memory->slots[slot].value, &value, controls->defaults[slot]);
}

void controls_queue(Controls *controls, uint32_t block)
{
    if (controls->staged_serial == controls->live_serial)
        return;
    controls->live_serial = controls->staged_serial;
    begin_row(controls, block);
    for (uint32_t i = 0; i < controls->inputs.count; i++)
        queue_slot(controls, controls->inputs.slots[i]);
}

void controls_queue_bypass(Controls *controls, uint32_t block, int32_t slot)
{
    if (controls->staged_serial == controls->live_serial)
        return;
    begin_row(controls, block);
    if (slot >= 0)
        queue_slot(controls, (uint32_t)slot);
    for (uint32_t extra = controls->port_count; extra < slot_count(controls); extra++)
        queue_slot(controls, extra);
}

void controls_apply_queued(Controls *controls, uint32_t block)
{
    ControlQueue *queue = &controls->queue;
    while (queue->count > 0 && (int32_t)(block - queue->blocks[queue->first]) >= 0) {
        const float *row = row_at(controls, 0);
        for (uint32_t i = 0; i < controls->inputs.count; i++) {
            const uint32_t slot = controls->inputs.slots[i];
            if (!isnan(row[slot]))
                controls->live[slot] = row[slot];
        }
        queue->first = (queue->first + 1) % MAX_STAGES;
        queue->count--;
    }
}
