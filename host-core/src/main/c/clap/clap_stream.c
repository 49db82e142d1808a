/* The streams through which a CLAP plugin saves and loads its state. No audio thread uses them. */
#include <stdlib.h>

#include "base.h"
#include "clap/clap_abi.h"

enum { MAX_STATE_BYTES = 48 << 20 };

typedef bool StateFunction(const ClapPlugin *plugin, const ClapStream *stream);

typedef struct {
    uint8_t *bytes;
    uint64_t size, at;
} Buffer;

static int64_t append(const ClapStream *stream, void *bytes, uint64_t size)
{
    Buffer *buffer = stream->context;
    if (size > MAX_STATE_BYTES - buffer->at)
        return -1;
    if (buffer->at + size >= buffer->size) {
        uint8_t *grown = realloc(buffer->bytes, 2 * (buffer->at + size) + 1);
        if (!grown)
            return -1;
        *buffer = (Buffer){grown, 2 * (buffer->at + size) + 1, buffer->at};
    }
    memcpy(buffer->bytes + buffer->at, bytes, size);
    buffer->at += size;
    return (int64_t)size;
}

static int64_t take(const ClapStream *stream, void *bytes, uint64_t size)
{
    Buffer *buffer = stream->context;
    const uint64_t count = size < buffer->size - buffer->at ? size : buffer->size - buffer->at;
    memcpy(bytes, buffer->bytes + buffer->at, count);
    buffer->at += count;
    return (int64_t)count;
}

/* Returns the plugin's state, which may be NULL and is released with ph_free. `size` becomes -1 if the plugin fails. */
PH_API void *ph_clap_save(const ClapPlugin *plugin, StateFunction *save, int32_t *size)
{
    Buffer buffer = {0};
    const bool saved = save(plugin, &(ClapStream){&buffer, append});
    *size = saved ? (int32_t)buffer.at : -1;
    return buffer.bytes;
}

PH_API int ph_clap_load(const ClapPlugin *plugin, StateFunction *load, void *bytes, uint32_t size)
{
    Buffer buffer = {bytes, size, 0};
    return load(plugin, &(ClapStream){&buffer, take});
}
