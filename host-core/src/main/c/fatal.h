/* Ends the process when a plugin has done what it cannot survive, and says which plugin that was. The heap may be
 * corrupt or locked by then, so the functions that end the process use neither it nor Java. */
#pragma once

#include "base.h"

/* A plugin that runs in this process, and can be blamed for a fault in its library's code on any thread. */
typedef struct Suspect {
    struct Suspect *_Atomic next;
    const void *_Atomic library; /* This is NULL while the plugin runs in another process. */
    char *uri;
} Suspect;

/* Adds a suspect, or removes one that was added. Audio threads must not call these. */
void fatal_add_suspect(Suspect *suspect);
void fatal_remove_suspect(Suspect *suspect);

/* Names a plugin and the cause on standard error, notes the plugin for the next start, and ends the process. `uri` may
 * be NULL. */
_Noreturn void fatal_end(const char *uri, const char *cause);

/* Does as fatal_end if a suspect's library is on this thread's stack, and otherwise returns. */
void fatal_end_if_in_plugin(const char *cause);

/* Ends the process after a few seconds, unless a limit is set already, in case the JVM cannot end it. */
void fatal_end_soon(void);
