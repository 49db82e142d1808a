/* Poisons the padding of the kernel's allocations. The kernel rounds them up to a cache line, which would hide small
 * overruns from AddressSanitizer. */
#include <malloc.h>

#include "base.h"

void __asan_poison_memory_region(const volatile void *start, size_t size);
void *__real_resident_alloc(size_t size);

void *__wrap_resident_alloc(size_t size)
{
    uint8_t *memory = __real_resident_alloc(size);
    if (memory)
        __asan_poison_memory_region(memory + size, malloc_usable_size(memory) - size);
    return memory;
}
