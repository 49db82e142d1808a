/* A gain plugin with an offset in its state, which does what no guard can undo. A control chooses a deed for its run.
 * For its other calls, a file in the working directory does, whose name is in the code below. */
#include <fcntl.h>
#include <lv2/state/state.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "plugin.h"

/* The values of the control `once`. Ruinous.java uses the same numbers. */
enum { NONE, DOUBLE_FREE, ALLOCATE, EXIT, CRASH_IN_THREAD, EAT_MEMORY, SCRIBBLE, HANG_IN_LIBRARY, FREEZE };

enum { BLOCK_BYTES = 4000, MEBIBYTE = 1 << 20, PAGE_BYTES = 4096 };

typedef struct {
    float *in, *out, *gain, *once, *keep;
    LV2_URID key, float_type;
    _Atomic float offset;
} Plugin;

static int *volatile nowhere;
static void *volatile blocks[3];

static bool is_asked_to(const char *deed)
{
    return access(deed, F_OK) == 0;
}

static void hang_if_asked_to(const char *deed)
{
    while (is_asked_to(deed))
        sleep(1000);
}

static double seconds(void)
{
    struct timespec now;
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void *crash_soon(void *unused)
{
    usleep(100000);
    *nowhere = 1;
    return unused;
}

static void *eat_memory(void *unused)
{
    for (int eaten = 0; eaten < 1024; eaten++, usleep(1000)) {
        blocks[0] = malloc(MEBIBYTE);
        explicit_bzero(blocks[0], MEBIBYTE);
    }
    return unused;
}

static void start_thread(void *(*job)(void *))
{
    pthread_t thread;
    if (pthread_create(&thread, NULL, job, NULL) == 0)
        pthread_detach(thread);
}

/* Reads as slowly as a sample library loads from a poor card. */
static void load_slowly(void)
{
    static char samples[MEBIBYTE / 8];
    const int file = open("/dev/zero", O_RDONLY);
    while (is_asked_to("load-slowly") && read(file, samples, sizeof samples) > 0)
        usleep(100000);
    close(file);
}

static bool setup(Plugin *self, const LV2_Feature *const *features)
{
    self->key = urid_of(features, TEST_URI "offset");
    self->float_type = urid_of(features, LV2_ATOM__Float);
    hang_if_asked_to("hang-in-instantiate");
    load_slowly();
    if (is_asked_to("crash-in-thread"))
        start_thread(crash_soon);
    return true;
}

/* Frees a block twice. It is too large for the thread's cache, so the allocator finds that out with its lock held. */
static void free_twice(void)
{
    for (int i = 0; i < 3; i++)
        blocks[i] = malloc(BLOCK_BYTES);
    free(blocks[1]);
    free(blocks[1]); /* NOLINT(clang-analyzer-unix.Malloc) */
}

static void allocate_for_400_ms(void)
{
    for (const double end = seconds() + 0.4; seconds() < end;) {
        blocks[0] = malloc(BLOCK_BYTES);
        free(blocks[0]);
    }
}

/* Fills the page of its output with nonsense. In a process of its own, that page has all that it shares with the host.
 */
static void scribble(Plugin *self)
{
    memset((char *)self->out - (uintptr_t)self->out % PAGE_BYTES, 0x7B, PAGE_BYTES);
}

/* Waits for ever inside a function of the C library that holds a lock. */
static void hang_in_library(void)
{
    int ends[2];
    FILE *stream = pipe(ends) == 0 ? fdopen(ends[0], "r") : NULL;
    char line[8];
    while (stream && !fgets(line, sizeof line, stream))
        clearerr(stream);
}

static void run(LV2_Handle handle, uint32_t frames)
{
    Plugin *self = handle;
    const int deed = (int)*self->once;
    if (*self->keep != 0)
        self->offset = *self->keep;
    for (uint32_t i = 0; i < frames; i++)
        self->out[i] = self->in[i] * *self->gain + self->offset;
    if (deed == DOUBLE_FREE)
        free_twice();
    if (deed == ALLOCATE)
        allocate_for_400_ms();
    if (deed == EXIT)
        exit(0);
    if (deed == CRASH_IN_THREAD || deed == EAT_MEMORY)
        start_thread(deed == EAT_MEMORY ? eat_memory : crash_soon);
    if (deed == SCRIBBLE) {
        scribble(self);
        *nowhere = 1;
    }
    if (deed == HANG_IN_LIBRARY)
        hang_in_library();
    if (deed == FREEZE)
        kill(getpid(), SIGSTOP);
}

static LV2_State_Status save(LV2_Handle handle, LV2_State_Store_Function store, LV2_State_Handle state, uint32_t flags,
                             const LV2_Feature *const *features)
{
    (void)flags, (void)features;
    Plugin *self = handle;
    const float offset = self->offset;
    return store(state, self->key, &offset, sizeof offset, self->float_type, LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE);
}

static LV2_State_Status restore(LV2_Handle handle, LV2_State_Retrieve_Function retrieve, LV2_State_Handle state,
                                uint32_t flags, const LV2_Feature *const *features)
{
    (void)features;
    Plugin *self = handle;
    if (unlink("hang-in-restore") == 0)
        sleep(1000);
    size_t size;
    uint32_t type;
    const float *offset = retrieve(state, self->key, &size, &type, &flags);
    self->offset = offset ? *offset : 0;
    return LV2_STATE_SUCCESS;
}

static const void *extension_data(const char *uri)
{
    static const LV2_State_Interface state = {save, restore};
    return strcmp(uri, LV2_STATE__interface) == 0 ? &state : NULL;
}

static void clean_up(LV2_Handle handle)
{
    hang_if_asked_to("hang-in-cleanup");
    free(handle);
}

EXPORT_PLUGIN_WITH_CLEANUP("ruinous", setup, NULL, extension_data, clean_up)
