#include "planted.h"

#include <limits.h>
#include <pthread.h>
#include <stdlib.h>

#include "cycle_mark.h"

static const char *planted = "";

void plant(const char *name)
{
    planted = name;
}

static bool is_planted(const char *name)
{
    return strcmp(planted, name) == 0;
}

static void allocate(void)
{
    void *volatile memory = malloc(1);
    free(memory);
}

void planted_in_run(Node *node, float *out, uint32_t frames)
{
    static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    if (!in_cycle)
        return;
    if (is_planted("overrun")) /* This makes the kernel's code write one sample past the kernel's own buffer. */
        dsp_scale(node_spare_buffer(node, node->first[STREAM_KINDS] + 1), out, &(Ramp){0, 1, 0.1F}, 1);
    if (is_planted("overflow")) {
        volatile int largest = INT_MAX;
        largest += (int)frames;
    }
    if (is_planted("wrong-sample"))
        out[0] += 1.0F / 1024;
    if (is_planted(in_helper_task ? "helper-malloc" : "malloc"))
        allocate();
    if (is_planted("lock")) {
        pthread_mutex_lock(&mutex);
        pthread_mutex_unlock(&mutex);
    }
    if (is_planted("sleep"))
        nanosleep(&(struct timespec){0, 1}, NULL);
}

void planted_on_control_thread(Node *node)
{
    if (is_planted("race")) /* This runs the plugin without pausing the node first. */
        ph_node_run_empty(node);
}
