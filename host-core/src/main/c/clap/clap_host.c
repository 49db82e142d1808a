#include "clap/clap_host.h"

#include <stdlib.h>

enum { MAX_LOG_BYTES = 1024, CLAP_LOG_ERROR = 3, CLAP_RESCAN_ALL = 8, MAX_WINDOW_SIDE = 0x7FFF };

static ClapHostState *state_of(const ClapHost *host)
{
    return host->data;
}

static void request(const ClapHost *host, uint32_t what)
{
    atomic_fetch_or(&state_of(host)->requests, what);
}

static void request_restart(const ClapHost *host)
{
    request(host, REQUEST_RESTART);
}

static void request_callback(const ClapHost *host)
{
    request(host, REQUEST_CALLBACK);
}

static void request_run(const ClapHost *host)
{
    state_of(host)->wants_run = true;
}

/* The host reads the latency after each activation, and runs a plugin whatever its tail is. */
static void ignore(const ClapHost *host)
{
    (void)host;
}

static bool refuse(const ClapHost *host)
{
    (void)host;
    return false;
}

void clap_host_log(const ClapHostState *self, uint32_t level, const char *text)
{
    if (self->node && text && node_may_send(self->node, LIMIT_LOG))
        kernel_post(self->node->kernel, QUEUE_PLUGINS, (Message){MESSAGE_LOG, self->node->id, level, 0}, text,
                    (uint32_t)strnlen(text, MAX_LOG_BYTES));
}

/* CLAP's first four levels are those of the kernel. */
static void write_log(const ClapHost *host, int32_t level, const char *text)
{
    clap_host_log(state_of(host), level >= 0 && level < CLAP_LOG_ERROR ? (uint32_t)level : LOG_LEVEL_ERROR, text);
}

static bool is_audio_thread(const ClapHost *host)
{
    return pthread_equal(state_of(host)->audio_thread, pthread_self());
}

static bool is_main_thread(const ClapHost *host)
{
    return pthread_equal(state_of(host)->main_thread, pthread_self()) && !is_audio_thread(host);
}

static void rescan_params(const ClapHost *host, uint32_t flags)
{
    request(host, flags & CLAP_RESCAN_ALL ? REQUEST_VALUES | REQUEST_RESTART : REQUEST_VALUES);
}

static void clear_param(const ClapHost *host, uint32_t id, uint32_t flags)
{
    (void)host, (void)id, (void)flags;
}

static void mark_dirty(const ClapHost *host)
{
    Node *node = state_of(host)->node;
    if (node && node_may_send(node, LIMIT_CHANGES))
        kernel_post(node->kernel, QUEUE_PLUGINS, (Message){MESSAGE_PLUGIN_DATA, node->id, 0, 0}, NULL, 0);
}

static bool add_timer(const ClapHost *host, uint32_t millis, uint32_t *id)
{
    int32_t *timers = state_of(host)->sources.timer_millis;
    for (*id = 0; *id < MAX_SOURCES; ++*id) {
        if (timers[*id] == 0) {
            timers[*id] = millis == 0 ? 1 : (int32_t)(millis & INT32_MAX);
            return true;
        }
    }
    return false;
}

static bool remove_timer(const ClapHost *host, uint32_t id)
{
    if (id < MAX_SOURCES)
        state_of(host)->sources.timer_millis[id] = 0;
    return id < MAX_SOURCES;
}

static bool watch_file(const ClapHost *host, int file, uint32_t flags)
{
    ClapSources *sources = &state_of(host)->sources;
    int place = -1;
    for (int i = 0; i < MAX_SOURCES; i++)
        if (sources->file_flags[i] != 0 ? sources->files[i] == file : place < 0)
            place = i;
    if (place >= 0) {
        sources->files[place] = file;
        sources->file_flags[place] = (int32_t)flags;
    }
    return place >= 0;
}

static bool unwatch_file(const ClapHost *host, int file)
{
    return watch_file(host, file, 0);
}

static bool resize_window(const ClapHost *host, uint32_t width, uint32_t height)
{
    if (width == 0 || height == 0 || width > MAX_WINDOW_SIDE || height > MAX_WINDOW_SIDE)
        return false;
    state_of(host)->window_size = width << 16 | height;
    request(host, REQUEST_RESIZE);
    return true;
}

static bool hide_window(const ClapHost *host)
{
    request(host, REQUEST_CLOSE);
    return true;
}

static void window_closed(const ClapHost *host, bool destroyed)
{
    (void)destroyed;
    request(host, REQUEST_CLOSE);
}

typedef void (*Function)(void);

static const void *get_extension(const ClapHost *host, const char *id)
{
    /* An extension is a struct of functions, which have the order of the specification here. */
    static const struct {
        const char *id;
        Function functions[5];
    } EXTENSIONS[] = {
        {"clap.log", {(Function)write_log}},
        {"clap.thread-check", {(Function)is_main_thread, (Function)is_audio_thread}},
        {"clap.params", {(Function)rescan_params, (Function)clear_param, (Function)request_run}},
        {"clap.state", {(Function)mark_dirty}},
        {"clap.latency", {(Function)ignore}},
        {"clap.tail", {(Function)ignore}},
        {"clap.timer-support", {(Function)add_timer, (Function)remove_timer}},
        {"clap.posix-fd-support", {(Function)watch_file, (Function)watch_file, (Function)unwatch_file}},
        {"clap.gui",
         {(Function)ignore, (Function)resize_window, (Function)refuse, (Function)hide_window, (Function)window_closed}},
    };
    (void)host;
    for (size_t i = 0; id && i < sizeof EXTENSIONS / sizeof *EXTENSIONS; i++)
        if (strcmp(EXTENSIONS[i].id, id) == 0)
            return EXTENSIONS[i].functions;
    return NULL;
}

/* Creates the host for one plugin, whose main thread is the caller. Release it with ph_free. */
PH_API ClapHostState *ph_clap_host_new(Node *node)
{
    ClapHostState *self = resident_alloc(sizeof(ClapHostState));
    if (self) {
        self->host = (ClapHost){{1, 2, 0}, self,          "pedalhost",     "",          "",
                                "1",       get_extension, request_restart, request_run, request_callback};
        self->node = node;
        self->main_thread = pthread_self();
    }
    return self;
}

PH_API ClapSources *ph_clap_sources(ClapHostState *self)
{
    return &self->sources;
}

/* Returns those of the requests in `mask` that have been made, and forgets them. */
PH_API uint32_t ph_clap_take_requests(ClapHostState *self, uint32_t mask)
{
    return atomic_fetch_and(&self->requests, ~mask) & mask;
}

PH_API uint32_t ph_clap_window_size(ClapHostState *self)
{
    return self->window_size;
}
