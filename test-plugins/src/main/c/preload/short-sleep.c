/* A library for LD_PRELOAD in jackd. It cuts every sleep short, so that the dummy driver runs its cycles several times
 * as fast as real time. Freewheeling would do that too, but plugins and the host behave differently under it. */
#include <time.h>
#include <unistd.h>

enum { MAX_MICROSECONDS = 300 };

__attribute__((visibility("default"))) int usleep(useconds_t useconds)
{
    const long microseconds = useconds < MAX_MICROSECONDS ? useconds : MAX_MICROSECONDS;
    return nanosleep(&(struct timespec){0, microseconds * 1000}, NULL);
}
