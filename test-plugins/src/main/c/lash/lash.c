/* A fake liblash. It reads a request of the form "TYPE TEXT" from the file lash-request in the working directory,
 * and prints the client's calls to standard output. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXPORT __attribute__((visibility("default")))

typedef struct {
    int type;
    char text[1024];
} Event;

static void print_call(const char *what, int number, const char *text)
{
    (void)printf("lash %s %d %s\n", what, number, text);
    (void)fflush(stdout);
}

EXPORT void *lash_extract_args(const int *count, char ***words)
{
    print_call("arguments", *count, (*words)[*count - 1]);
    return NULL;
}

EXPORT void *lash_init(void *arguments, const char *client_class, int flags, int protocol)
{
    static int client;
    (void)arguments, (void)protocol;
    print_call("init", flags, client_class);
    return &client;
}

EXPORT void lash_jack_client_name(void *client, const char *name)
{
    (void)client;
    print_call("jack", 0, name);
}

EXPORT Event *lash_event_new_with_type(int type)
{
    Event *event = calloc(1, sizeof(Event));
    if (event)
        event->type = type;
    return event;
}

EXPORT void lash_event_set_string(Event *event, const char *text)
{
    (void)snprintf(event->text, sizeof event->text, "%s", text);
}

EXPORT Event *lash_get_event(void *client)
{
    (void)client;
    char line[1000] = "";
    FILE *file = fopen("lash-request", "r");
    if (!file)
        return NULL;
    const char *read = fgets(line, sizeof line, file);
    if (fclose(file) != 0 || !read || remove("lash-request") != 0)
        return NULL;
    char *text;
    Event *event = lash_event_new_with_type((int)strtol(line, &text, 10));
    if (event)
        lash_event_set_string(event, text + strspn(text, " "));
    return event;
}

EXPORT void lash_send_event(void *client, Event *event)
{
    (void)client;
    print_call("event", event->type, event->text);
    free(event);
}

EXPORT int lash_event_get_type(const Event *event)
{
    return event->type;
}

EXPORT const char *lash_event_get_string(const Event *event)
{
    return event->text;
}

EXPORT void lash_event_destroy(Event *event)
{
    free(event);
}
