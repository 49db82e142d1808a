/* The processor for LV2 plugins. */
#pragma once

#include <lv2/core/lv2.h>

#include "lv2/worker.h"

/* The size of the queue of patch messages. A message can take half of it, and so fits into any port's buffer. */
enum { PATCH_QUEUE_BYTES = 64 << 10 };

/* Describes the LV2 port behind one stream. Java passes one per stream, in the node's order. Lv2Processor.java mirrors
 * the layout. */
typedef struct {
    uint32_t port;
    uint32_t flags;    /* Holds EventPortFlag bits. */
    uint32_t capacity; /* An event port's buffer has this many bytes. It is 0 for audio and CV. */
} StreamSpec;

/* The processor of one instance. Its first member is a Processor, so a pointer to it can be given to a node. */
typedef struct Lv2Processor Lv2Processor;

/* Both Java and the C tests call these entry points. They are documented where they are defined. */
PH_API Lv2Processor *ph_lv2_new(Node *node, const LV2_Descriptor *descriptor, LV2_Handle plugin, Worker *worker,
                                const StreamSpec *specs, uint32_t max_frames, int fixed_frames);
PH_API void ph_lv2_free(Lv2Processor *self);
PH_API int ph_lv2_send(Lv2Processor *self, const void *atom, uint32_t size);
PH_API int ph_lv2_is_settled(Lv2Processor *self);
