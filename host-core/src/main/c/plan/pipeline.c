#include "plan/pipeline.h"

void pipeline_advance(Pipeline *pipeline, const Position *position)
{
    pipeline->positions[++pipeline->newest % MAX_STAGES] = *position;
    for (int i = 0; i < MAX_STAGES; i++) {
        if (!pipeline->started)
            pipeline->positions[i] = *position;
        pipeline->positions[i].deadline_ns = position->deadline_ns;
    }
    pipeline->started = true;
}

/* Creates an empty pipeline for cycles of this length. Release it with ph_free. */
PH_API Pipeline *ph_pipeline_new(uint32_t frames)
{
    Pipeline *pipeline = resident_alloc(sizeof(Pipeline));
    if (pipeline)
        pipeline->frames = frames;
    return pipeline;
}
