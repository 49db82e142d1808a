#include "time_limit.h"

#include <errno.h>
#include <signal.h>
#include <sys/resource.h>

#include "base.h"

enum { NAP_NANOSECONDS = 1000000 };

/* Lowers the soft limit, at which Linux sends SIGXCPU, to half of the hard one, at which it kills. */
static void lower_soft_limit(struct rlimit limit)
{
    if (limit.rlim_max != RLIM_INFINITY && limit.rlim_cur > limit.rlim_max / 2) {
        limit.rlim_cur = limit.rlim_max / 2;
        setrlimit(RLIMIT_RTTIME, &limit);
    }
}

/* Handles SIGXCPU. Thread: the one that has reached the soft limit, so its cycle is long overdue. */
static void on_soft_limit(int number)
{
    (void)number;
    const int error = errno;
    nanosleep(&(struct timespec){0, NAP_NANOSECONDS}, NULL);
    /* Linux raises the soft limit by a second with each signal. */
    struct rlimit limit;
    if (getrlimit(RLIMIT_RTTIME, &limit) == 0)
        lower_soft_limit(limit);
    errno = error;
}

void time_limit_keep_clear(void)
{
    static bool handling;
    struct rlimit limit;
    if (getrlimit(RLIMIT_RTTIME, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return;
    if (!handling) {
        struct sigaction action = {.sa_handler = on_soft_limit, .sa_flags = SA_ONSTACK | SA_RESTART};
        /* The watchdog's signal must wait, because a jump out of this handler would leave SIGXCPU blocked. */
        sigfillset(&action.sa_mask);
        handling = sigaction(SIGXCPU, &action, NULL) == 0;
    }
    lower_soft_limit(limit);
}
