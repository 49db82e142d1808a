/* The processor that stands for a plugin in another process. It hands each block over, and waits for the result until
 * the block's deadline at most. A block that is not back by then is replaced by the dry signal. */
#pragma once

#include "isolation/exchange.h"

typedef struct Proxy Proxy;

/* Both Java and the C tests call these entry points. They are documented where they are defined. */
PH_API Proxy *ph_proxy_new(Node *node, uint32_t max_frames);
PH_API void ph_proxy_free(Proxy *self);
PH_API int ph_proxy_file(Proxy *self);
