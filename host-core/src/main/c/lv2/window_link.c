#include "lv2/window_link.h"

#include <stdlib.h>

#include "guard.h"

void window_link_free(WindowLink *link)
{
    if (link) {
        free(link->to_plugin);
        free(link->to_window);
    }
    free(link);
}

WindowLink *window_link_new(uint32_t streams, uint32_t queue_bytes)
{
    WindowLink *link = resident_alloc(sizeof(WindowLink) + streams * sizeof *link->peaks);
    if (!link)
        return NULL;
    link->to_plugin = queue_new(queue_bytes);
    link->to_window = queue_new(queue_bytes);
    if (link->to_plugin && link->to_window)
        return link;
    window_link_free(link);
    return NULL;
}

void window_link_post(WindowLink *link, uint32_t port, const LV2_Atom *atom)
{
    const uint32_t size = sizeof(WindowLetter) + atom->size;
    guard_hold(); /* a record that is claimed and never committed would block the queue */
    WindowLetter *letter = queue_reserve(link->to_window, size);
    if (letter) {
        *letter = (WindowLetter){port, 0, *atom};
        memcpy(letter + 1, atom + 1, atom->size);
        queue_commit(letter, size);
    }
    guard_release();
}

/* The functions below are for the one thread that serves the window. */

PH_API void ph_window_queues_set_open(WindowLink *link, int open)
{
    for (uint32_t size; queue_peek(link->to_window, &size);)
        queue_release(link->to_window);
    link->open = open != 0;
}

PH_API int ph_window_queues_send(WindowLink *link, const WindowLetter *letter, uint32_t size)
{
    return queue_push(link->to_plugin, letter, size);
}

/* The oldest letter for the window, or NULL. It stays valid until ph_window_queues_release. */
PH_API const WindowLetter *ph_window_queues_peek(WindowLink *link)
{
    uint32_t size;
    return queue_peek(link->to_window, &size);
}

PH_API void ph_window_queues_release(WindowLink *link)
{
    queue_release(link->to_window);
}

PH_API float ph_window_queues_take_peak(WindowLink *link, uint32_t stream)
{
    return atomic_exchange(&link->peaks[stream], 0.0F);
}
