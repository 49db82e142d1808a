#include "lv2/urid.h"

#include <pthread.h>
#include <stdlib.h>

#include "guard.h"

enum { BUCKETS = 8192, PAGE = 1024, PAGES = 4096 };

/* One mapped URI. An entry is never changed or freed once it is published, so readers need no lock. */
typedef struct Entry {
    const struct Entry *next;
    LV2_URID urid;
    char uri[];
} Entry;

static const Entry *_Atomic buckets[BUCKETS];
static const Entry **pages[PAGES];
static _Atomic LV2_URID last_urid;
static pthread_mutex_t adding = PTHREAD_MUTEX_INITIALIZER;

static uint32_t bucket_of(const char *uri)
{
    uint32_t hash = 2166136261U; /* This is the FNV-1a hash. */
    for (; *uri; uri++)
        hash = (hash ^ (uint8_t)*uri) * 16777619U;
    return hash % BUCKETS;
}

static LV2_URID find(uint32_t bucket, const char *uri)
{
    for (const Entry *entry = buckets[bucket]; entry; entry = entry->next)
        if (strcmp(entry->uri, uri) == 0)
            return entry->urid;
    return 0;
}

static LV2_URID add(uint32_t bucket, const char *uri)
{
    const LV2_URID urid = last_urid + 1;
    if (urid / PAGE == PAGES)
        return 0;
    if (!pages[urid / PAGE])
        pages[urid / PAGE] = calloc(PAGE, sizeof(void *));
    const size_t size = strlen(uri) + 1;
    Entry *entry = pages[urid / PAGE] ? malloc(sizeof(Entry) + size) : NULL;
    if (!entry)
        return 0;
    entry->next = buckets[bucket];
    entry->urid = urid;
    memcpy(entry->uri, uri, size);
    pages[urid / PAGE][urid % PAGE] = entry;
    last_urid = urid;
    buckets[bucket] = entry;
    return urid;
}

PH_API LV2_URID ph_urid_map(LV2_URID_Map_Handle unused, const char *uri)
{
    (void)unused;
    if (!uri)
        return 0;
    const uint32_t bucket = bucket_of(uri);
    LV2_URID urid = find(bucket, uri);
    if (!urid) {
        guard_block_interrupt();
        pthread_mutex_lock(&adding);
        urid = find(bucket, uri);
        if (!urid)
            urid = add(bucket, uri);
        pthread_mutex_unlock(&adding);
        guard_unblock_interrupt();
    }
    return urid;
}

PH_API const char *ph_urid_unmap(LV2_URID_Unmap_Handle unused, LV2_URID urid)
{
    (void)unused;
    return urid > 0 && urid <= last_urid ? pages[urid / PAGE][urid % PAGE]->uri : NULL;
}
