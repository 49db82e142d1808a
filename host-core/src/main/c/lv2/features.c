#include "lv2/features.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "guard.h"
#include "lv2/urid.h"

enum { LOG_BYTES = 1024 };
enum { CHANGE_DONE, CHANGE_FAILED, CHANGE_WRONG_PORT };

static uint32_t log_level(LV2_URID type)
{
    static const char *const LEVELS[] = {LV2_LOG__Trace, LV2_LOG__Note, LV2_LOG__Warning, LV2_LOG__Error};
    const char *uri = ph_urid_unmap(NULL, type);
    for (uint32_t level = 0; uri && level <= LOG_LEVEL_ERROR; level++)
        if (strcmp(uri, LEVELS[level]) == 0)
            return level;
    return LOG_LEVEL_NOTE;
}

LV2_LOG_FUNC(3, 0) PH_API int ph_lv2_log_vprintf(Node *node, LV2_URID type, const char *format, va_list arguments)
{
    if (!node_may_send(node, LIMIT_LOG))
        return 0;
    char text[LOG_BYTES];
    const int length = vsnprintf(text, sizeof text, format, arguments); /* NOLINT(clang-analyzer-valist.*) */
    if (length > 0)
        kernel_post(node->kernel, QUEUE_LOG, (Message){MESSAGE_LOG, node->id, log_level(type), 0}, text,
                    length < LOG_BYTES ? length : LOG_BYTES - 1);
    return length;
}

LV2_LOG_FUNC(3, 4) PH_API int ph_lv2_log_printf(Node *node, LV2_URID type, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = ph_lv2_log_vprintf(node, type, format, arguments);
    va_end(arguments);
    return length;
}

static SlotRole role_of(const Node *node, uint32_t port)
{
    return port < node->controls.port_count ? node->controls.roles[port] : ROLE_NONE;
}

static int notify(Node *node, Message message)
{
    const bool sent = node_may_send(node, LIMIT_CHANGES) && kernel_post(node->kernel, QUEUE_PLUGINS, message, NULL, 0);
    return sent ? CHANGE_DONE : CHANGE_FAILED;
}

/* Implements KXStudio's extension by which a plugin asks to change one of its own control inputs. */
PH_API int ph_lv2_request_change(Node *node, uint32_t port, float value)
{
    if (role_of(node, port) == ROLE_NONE || role_of(node, port) == ROLE_OUTPUT)
        return CHANGE_WRONG_PORT;
    if (!isfinite(value))
        return CHANGE_FAILED;
    if (controls_shared_value(&node->controls, port) == value)
        return CHANGE_DONE;
    controls_request(&node->controls, port, value);
    const Message message = {MESSAGE_CONTROL, node->id, port, float_bits(value)};
    return notify(node, message);
}

/* Implements Darkglass's extension by which a plugin marks a control as inactive or blocked. */
PH_API int ph_lv2_update_port_state(Node *node, uint32_t port, int state)
{
    if (role_of(node, port) == ROLE_NONE)
        return CHANGE_WRONG_PORT;
    if (state < PORT_STATE_NORMAL || state > PORT_STATE_BLOCKED)
        return CHANGE_FAILED;
    const Message message = {MESSAGE_PORT_STATE, node->id, port, (uint32_t)state};
    return notify(node, message);
}

/* Implements the deprecated uri-map extension. */
PH_API uint32_t ph_lv2_uri_to_id(void *unused, const char *context, const char *uri)
{
    (void)context;
    return ph_urid_map(unused, uri);
}

/* Implements the reference counting of the old event extension. It does nothing, because the host sends only plain
 * MIDI, which is not counted. */
PH_API uint32_t ph_lv2_count_event(void *unused, void *event)
{
    (void)unused;
    (void)event;
    return 0;
}

/* The state extension's path functions, which Java implements. They are wrapped because a plugin may call them from
 * its worker, where the guard is attached. */
typedef char *(*PathFunction)(void *handle, const char *path);
static PathFunction make_path, to_abstract, to_absolute;

PH_API void ph_lv2_set_path_functions(PathFunction make, PathFunction abstract, PathFunction absolute)
{
    make_path = make;
    to_abstract = abstract;
    to_absolute = absolute;
}

PH_API char *ph_lv2_make_path(void *handle, const char *path)
{
    return guard_call_java(make_path, handle, path);
}

PH_API char *ph_lv2_abstract_path(void *handle, const char *path)
{
    return guard_call_java(to_abstract, handle, path);
}

PH_API char *ph_lv2_absolute_path(void *handle, const char *path)
{
    return guard_call_java(to_absolute, handle, path);
}

/* Frees a string that the host gave to the plugin: a path or a licence. */
PH_API void ph_lv2_free_text(void *unused, char *text)
{
    (void)unused;
    free(text);
}

/* Returns the next key above `after` that a state of lilv's has, or 0. A state cannot list its keys, so every URID is
 * tried. Control thread. */
PH_API LV2_URID ph_lv2_next_state_key(LV2_State_Retrieve_Function retrieve, LV2_State_Handle state, LV2_URID after)
{
    for (LV2_URID key = after + 1; ph_urid_unmap(NULL, key); key++) {
        size_t size = 0;
        uint32_t type = 0;
        uint32_t flags = 0;
        if (retrieve(state, key, &size, &type, &flags))
            return key;
    }
    return 0;
}
