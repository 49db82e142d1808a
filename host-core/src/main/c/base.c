#include "base.h"

#include <stdlib.h>
#include <unistd.h>

void *resident_alloc(size_t size)
{
    const size_t rounded = (size / CACHE_LINE + 1) * CACHE_LINE;
    void *memory = aligned_alloc(CACHE_LINE, rounded);
    if (memory)
        explicit_bzero(memory, rounded); /* The compiler may turn a plain memset into a lazy calloc. */
    return memory;
}

void await_cycle_end(CycleCount *count)
{
    const uint64_t seen = atomic_load(count);
    while (seen % 2 == 1 && atomic_load(count) == seen)
        usleep(20);
}

PH_API void *ph_alloc(size_t size)
{
    return resident_alloc(size);
}

PH_API void ph_free(void *memory)
{
    free(memory);
}
