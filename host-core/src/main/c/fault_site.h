/* Tells where a thread was when a signal interrupted it. Signal handlers may call all but fault_site_init. */
#pragma once

#include <ucontext.h>

#include "base.h"

void fault_site_init(void);

/* Returns a token for the loaded library that holds an address, or NULL if none does. */
const void *fault_site_library_of(const void *address);

/* Returns the token of the library whose code was interrupted, or NULL. */
const void *fault_site_library(const ucontext_t *context);

/* Returns whether a jump out of the interrupted code leaves the C library's locks free and its heap whole. */
bool fault_site_can_be_left(const ucontext_t *context);

/* Returns the innermost library on this thread's stack that `matches` accepts, or NULL. */
const void *fault_site_find_caller(bool (*matches)(const void *library));
