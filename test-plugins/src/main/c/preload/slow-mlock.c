/* A library for LD_PRELOAD. It simulates a machine on which libjack takes long to lock the server's large shared
 * table into memory. */
#include <sys/mman.h>
#include <unistd.h>

enum { LARGE_BYTES = 1 << 20, DELAY_MICROSECONDS = 300000 };

__attribute__((visibility("default"))) int mlock(const void *addr, size_t len)
{
    (void)addr;
    if (len > LARGE_BYTES)
        usleep(DELAY_MICROSECONDS);
    return 0;
}
