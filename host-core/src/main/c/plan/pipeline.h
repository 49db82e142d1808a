/* The state of a pipelined graph that outlasts its plans.
 *
 * Each cycle brings in one block. A block's age is the number of cycles since then, and a node in stage N works on the
 * block of age N. Signals pass between nodes through rings, which are plain memory for MAX_STAGES buffers in a row. */
#pragma once

#include "position.h"

/* Only the audio threads use it. */
typedef struct {
    uint32_t frames; /* The rings are made for this period, and cannot run another. */
    uint32_t newest; /* Counts the blocks. */
    bool started;
    Position positions[MAX_STAGES];
} Pipeline;

/* Brings in the block of a new cycle. */
void pipeline_advance(Pipeline *pipeline, const Position *position);

/* Returns the transport's position when the block of this age came in, with the deadline of the present cycle. */
static inline const Position *pipeline_position(const Pipeline *pipeline, uint32_t age)
{
    return &pipeline->positions[(pipeline->newest - age) % MAX_STAGES];
}

/* Returns the buffer in which a ring holds the block of this age. The ring's buffers are `stride` bytes apart. */
static inline void *pipeline_buffer(const Pipeline *pipeline, void *ring, uint32_t stride, uint32_t age)
{
    /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): only a plan with a pipeline has rings */
    return (uint8_t *)ring + (size_t)stride * ((pipeline->newest - age) % MAX_STAGES);
}

/* Both Java and the C tests call these entry points. They are documented where they are defined. */
PH_API Pipeline *ph_pipeline_new(uint32_t frames);
