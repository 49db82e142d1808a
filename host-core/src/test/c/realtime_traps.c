/* Replaces the C library's functions that allocate, lock or block, and fails the test if a cycle calls one. The
 * library's own calls to the allocator arrive here too. Sanitizer builds leave this file out, because they replace
 * the same functions. */
#include <dlfcn.h>
#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/select.h>

#include "check.h"
#include "cycle_mark.h"

static void forbid_in_cycle(const char *function)
{
    if (!in_cycle)
        return;
    in_cycle = false;
    (void)dprintf(STDERR_FILENO, "a cycle called %s on %s\n", function,
                  in_helper_task ? "a helper" : "the audio thread");
    _exit(1);
}

/* The real allocator is called by these aliases, because dlsym may itself allocate. */
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *memory, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *memory);

#define TRAP_ALLOCATOR(result, name, real, parameters, ...)                                                            \
    PH_API result name parameters                                                                                      \
    {                                                                                                                  \
        forbid_in_cycle(#name);                                                                                        \
        return real(__VA_ARGS__);                                                                                      \
    }

TRAP_ALLOCATOR(void *, malloc, __libc_malloc, (size_t size), size)
TRAP_ALLOCATOR(void *, calloc, __libc_calloc, (size_t count, size_t size), count, size)
TRAP_ALLOCATOR(void *, realloc, __libc_realloc, (void *memory, size_t size), memory, size)
TRAP_ALLOCATOR(void *, aligned_alloc, __libc_memalign, (size_t alignment, size_t size), alignment, size)
TRAP_ALLOCATOR(void *, memalign, __libc_memalign, (size_t alignment, size_t size), alignment, size)

PH_API int posix_memalign(void **memory, size_t alignment, size_t size)
{
    forbid_in_cycle("posix_memalign");
    *memory = __libc_memalign(alignment, size);
    return *memory ? 0 : ENOMEM;
}

PH_API void free(void *memory)
{
    if (memory)
        forbid_in_cycle("free");
    __libc_free(memory);
}

#define TRAP(result, name, parameters, ...)                                                                            \
    PH_API result name parameters                                                                                      \
    {                                                                                                                  \
        forbid_in_cycle(#name);                                                                                        \
        const void *address = dlsym(RTLD_NEXT, #name);                                                                 \
        __typeof__(name) *real;                                                                                        \
        memcpy(&real, &address, sizeof real);                                                                          \
        return real(__VA_ARGS__);                                                                                      \
    }

typedef const struct timespec *Time;

TRAP(void *, mmap, (void *at, size_t size, int access, int flags, int file, off_t from), at, size, access, flags, file,
     from)
TRAP(int, munmap, (void *at, size_t size), at, size)

TRAP(int, pthread_mutex_lock, (pthread_mutex_t * mutex), mutex)
TRAP(int, pthread_mutex_trylock, (pthread_mutex_t * mutex), mutex)
TRAP(int, pthread_mutex_timedlock, (pthread_mutex_t * mutex, Time until), mutex, until)
TRAP(int, pthread_rwlock_rdlock, (pthread_rwlock_t * lock), lock)
TRAP(int, pthread_rwlock_wrlock, (pthread_rwlock_t * lock), lock)
TRAP(int, pthread_spin_lock, (pthread_spinlock_t * lock), lock)

TRAP(int, pthread_cond_wait, (pthread_cond_t * condition, pthread_mutex_t *mutex), condition, mutex)
TRAP(int, pthread_cond_timedwait, (pthread_cond_t * condition, pthread_mutex_t *mutex, Time until), condition, mutex,
     until)
TRAP(int, pthread_barrier_wait, (pthread_barrier_t * barrier), barrier)
TRAP(int, pthread_join, (pthread_t thread, void **outcome), thread, outcome)
TRAP(int, sem_wait, (sem_t * semaphore), semaphore)
TRAP(int, sem_timedwait, (sem_t * semaphore, Time until), semaphore, until)

TRAP(unsigned, sleep, (unsigned seconds), seconds)
TRAP(int, usleep, (useconds_t microseconds), microseconds)
TRAP(int, nanosleep, (Time length, struct timespec *left), length, left)
TRAP(int, clock_nanosleep, (clockid_t id, int flags, Time length, struct timespec *left), id, flags, length, left)
TRAP(int, poll, (struct pollfd * files, nfds_t count, int timeout), files, count, timeout)
TRAP(int, select, (int count, fd_set *in, fd_set *out, fd_set *odd, struct timeval *timeout), count, in, out, odd,
     timeout)

TRAP(ssize_t, read, (int file, void *into, size_t size), file, into, size)
TRAP(ssize_t, write, (int file, const void *from, size_t size), file, from, size)

/* stdio makes its system calls without passing read and write above, so it needs traps of its own. The compiler
 * turns simple printf calls into these functions. */
TRAP(size_t, fwrite, (const void *from, size_t size, size_t count, FILE *stream), from, size, count, stream)
TRAP(int, fputs, (const char *text, FILE *stream), text, stream)
TRAP(int, puts, (const char *text), text)
TRAP(int, fflush, (FILE * stream), stream)
TRAP(int, vfprintf, (FILE * stream, const char *format, va_list arguments), stream, format, arguments)

#define TRAP_PRINTER(name, stream, parameters)                                                                         \
    PH_API int name parameters                                                                                         \
    {                                                                                                                  \
        forbid_in_cycle(#name);                                                                                        \
        va_list arguments;                                                                                             \
        va_start(arguments, format);                                                                                   \
        const int length = vfprintf(stream, format, arguments);                                                        \
        va_end(arguments);                                                                                             \
        return length;                                                                                                 \
    }

TRAP_PRINTER(printf, stdout, (const char *format, ...))
TRAP_PRINTER(fprintf, stream, (FILE * stream, const char *format, ...))
