#include "fatal.h"

#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <sys/uio.h>
#include <unistd.h>

#include "fault_site.h"

/* ProcessEnd.java mirrors the status. */
enum { FATAL_STATUS = 70, GRACE_SECONDS = 5 };

static pthread_mutex_t suspects_lock = PTHREAD_MUTEX_INITIALIZER;
static Suspect *_Atomic suspects;
static char culprits_file[PATH_MAX];
static atomic_int status_at_limit;
static atomic_bool has_limit;
static struct sigaction java_termination;

void fatal_add_suspect(Suspect *suspect)
{
    pthread_mutex_lock(&suspects_lock);
    suspect->next = suspects;
    suspects = suspect;
    pthread_mutex_unlock(&suspects_lock);
}

void fatal_remove_suspect(Suspect *suspect)
{
    pthread_mutex_lock(&suspects_lock);
    Suspect *_Atomic *link = &suspects;
    while (*link != suspect)
        link = &(*link)->next;
    *link = suspect->next;
    pthread_mutex_unlock(&suspects_lock);
}

static struct iovec text(const char *string)
{
    return (struct iovec){(void *)string, strlen(string)};
}

static void blame(const char *uri, const char *cause)
{
    const struct iovec line[] = {text("pedalhost: "), text(uri ? uri : "a plugin"), text(" "), text(cause),
                                 text(", so its process ends\n")};
    (void)!writev(STDERR_FILENO, line, sizeof line / sizeof *line);
    const int file = uri && *culprits_file ? open(culprits_file, O_WRONLY | O_CREAT | O_APPEND, 0666) : -1;
    if (file >= 0) {
        (void)!writev(file, (const struct iovec[]){text(uri), text("\n")}, 2);
        close(file);
    }
}

void fatal_end(const char *uri, const char *cause)
{
    blame(uri, cause);
    _exit(FATAL_STATUS);
}

static bool is_suspected(const void *library)
{
    for (const Suspect *suspect = suspects; suspect; suspect = suspect->next)
        if (suspect->library == library)
            return true;
    return false;
}

/* The stack tells only the library, so every running plugin from it is blamed. */
void fatal_end_if_in_plugin(const char *cause)
{
    const void *library = suspects ? fault_site_find_caller(is_suspected) : NULL;
    if (!library)
        return;
    for (const Suspect *suspect = suspects; suspect; suspect = suspect->next)
        if (suspect->library == library)
            blame(suspect->uri, cause);
    _exit(FATAL_STATUS);
}

static void on_limit(int number)
{
    (void)number;
    _exit(status_at_limit);
}

/* Ends the process with a status after so many seconds, unless it has ended by then. It replaces an earlier limit. */
PH_API void ph_exit_within(unsigned seconds, int status)
{
    has_limit = true;
    status_at_limit = status;
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_limit}, NULL);
    alarm(seconds);
}

void fatal_end_soon(void)
{
    if (!has_limit)
        ph_exit_within(GRACE_SECONDS, FATAL_STATUS);
}

static void on_termination(int number, siginfo_t *info, void *context)
{
    fatal_end_soon();
    if (java_termination.sa_flags & SA_SIGINFO)
        java_termination.sa_sigaction(number, info, context);
    else
        java_termination.sa_handler(number);
}

/* Makes SIGTERM end the process even if the JVM is frozen, as it is once a plugin keeps the allocator's lock. A JVM
 * that does answer sets a limit of its own with ph_exit_within. */
PH_API void ph_enforce_termination(void)
{
    sigaction(SIGTERM, NULL, &java_termination);
    if (java_termination.sa_handler != SIG_DFL && java_termination.sa_handler != SIG_IGN)
        sigaction(SIGTERM, &(struct sigaction){.sa_sigaction = on_termination, .sa_flags = SA_SIGINFO | SA_RESTART},
                  NULL);
}

/* Sets the file to which the URI of a plugin that ends the process is appended. */
PH_API void ph_note_culprits_in(const char *file)
{
    (void)snprintf(culprits_file, sizeof culprits_file, "%s", file);
}
