#include "fault_site.h"

#include <dlfcn.h>
#include <sys/auxv.h>
#include <unwind.h>

enum { MAX_FRAMES = 128 };

/* The functions of the C library that hold none of its locks while they copy, wait or end the thread's work. The
 * allocator reports a corrupt heap through abort too, but there the plugin has called malloc or free. */
static const char *const LOCK_FREE_NAMES[] = {"memcpy",
                                              "memmove",
                                              "memset",
                                              "memcmp",
                                              "memchr",
                                              "strlen",
                                              "strnlen",
                                              "strcpy",
                                              "strncpy",
                                              "stpcpy",
                                              "strcat",
                                              "strcmp",
                                              "strncmp",
                                              "strchr",
                                              "strrchr",
                                              "strstr",
                                              "abort",
                                              "raise",
                                              "__assert_fail",
                                              "__stack_chk_fail",
                                              "sleep",
                                              "usleep",
                                              "nanosleep",
                                              "clock_nanosleep",
                                              "clock_gettime",
                                              "pause",
                                              "poll",
                                              "select",
                                              "read",
                                              "write",
                                              "syscall",
                                              "sched_yield",
                                              "pthread_mutex_lock",
                                              "pthread_cond_wait"};
enum { LOCK_FREE_COUNT = sizeof LOCK_FREE_NAMES / sizeof *LOCK_FREE_NAMES };

static uintptr_t lock_free[LOCK_FREE_COUNT];
static const void *c_library, *loader;

static const void *as_pointer(uintptr_t address)
{
    return (const void *)address; /* NOLINT(performance-no-int-to-ptr) */
}

const void *fault_site_library_of(const void *address)
{
    struct dl_find_object found;
    return _dl_find_object((void *)address, &found) == 0 ? found.dlfo_link_map : NULL;
}

static uintptr_t instruction_of(const ucontext_t *context)
{
#ifdef __aarch64__
    return context->uc_mcontext.pc;
#else
    return (uintptr_t)context->uc_mcontext.gregs[REG_RIP];
#endif
}

const void *fault_site_library(const ucontext_t *context)
{
    return fault_site_library_of(as_pointer(instruction_of(context)));
}

static bool is_system(const void *library)
{
    return library && (library == c_library || library == loader);
}

typedef struct {
    uintptr_t interrupted;
    uintptr_t entry; /* This is the outermost function of the C library so far, or 0 while in the handler's frames. */
    bool reached_caller;
    unsigned frames;
} EntrySearch;

static _Unwind_Reason_Code find_entry(struct _Unwind_Context *frame, void *argument)
{
    EntrySearch *search = argument;
    const uintptr_t address = _Unwind_GetIP(frame);
    if (search->entry && !is_system(fault_site_library_of(as_pointer(address)))) {
        search->reached_caller = true;
        return _URC_END_OF_STACK;
    }
    if (search->entry || address == search->interrupted)
        search->entry = _Unwind_GetRegionStart(frame);
    return ++search->frames < MAX_FRAMES ? _URC_NO_REASON : _URC_END_OF_STACK;
}

bool fault_site_can_be_left(const ucontext_t *context)
{
    if (!is_system(fault_site_library(context)))
        return true;
    EntrySearch search = {.interrupted = instruction_of(context)};
    _Unwind_Backtrace(find_entry, &search);
    for (size_t i = 0; search.reached_caller && i < LOCK_FREE_COUNT; i++)
        if (lock_free[i] == search.entry)
            return true;
    return false;
}

typedef struct {
    bool (*matches)(const void *library);
    const void *found;
    unsigned frames;
} CallerSearch;

static _Unwind_Reason_Code find_caller(struct _Unwind_Context *frame, void *argument)
{
    CallerSearch *search = argument;
    const void *library = fault_site_library_of(as_pointer(_Unwind_GetIP(frame)));
    search->found = library && search->matches(library) ? library : NULL;
    return !search->found && ++search->frames < MAX_FRAMES ? _URC_NO_REASON : _URC_END_OF_STACK;
}

const void *fault_site_find_caller(bool (*matches)(const void *library))
{
    CallerSearch search = {.matches = matches};
    _Unwind_Backtrace(find_caller, &search);
    return search.found;
}

void fault_site_init(void)
{
    void *library = dlopen("libc.so.6", RTLD_NOW | RTLD_NOLOAD);
    c_library = fault_site_library_of(dlsym(library, "abort"));
    loader = fault_site_library_of(as_pointer(getauxval(AT_BASE)));
    /* The unwinder sets itself up under a lock at its first use, which must not be in a handler. */
    fault_site_find_caller(is_system);
    for (size_t i = 0; i < LOCK_FREE_COUNT; i++) {
        char *function = dlsym(library, LOCK_FREE_NAMES[i]);
        lock_free[i] = function ? (uintptr_t)_Unwind_FindEnclosingFunction(function + 1) : 0;
    }
}
