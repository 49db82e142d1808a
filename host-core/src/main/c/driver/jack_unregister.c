/* Unregisters a port without crashing libjack (jackd2, up to at least 1.9.22). Audio threads must not call it.
 *
 * libjack frees the port's entry in a list that its notification thread walks without a lock whenever JACK
 * recomputes latencies. No function of its API keeps that thread out. But the server answers the request only after
 * any such walk has ended, so the entry is safe to free then. This file replaces libjack's operator delete, in order
 * to defer freeing that one block. A libjack that does not import the operator, such as JACK 1's or PipeWire's, is
 * not changed. */
#include <dlfcn.h>
#include <jack/jack.h>
#include <link.h>
#include <pthread.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base.h"

typedef void (*Delete)(void *block);

static Delete real_delete;
static _Thread_local void **deferred __attribute__((tls_model("initial-exec")));

/* Replaces operator delete, sized or not, on all of libjack's threads. It defers the first block that a thread frees
 * inside ph_jack_unregister. */
static void delete_or_defer(void *block)
{
    if (deferred && !*deferred)
        *deferred = block;
    else
        real_delete(block);
}

/* NOLINTBEGIN(performance-no-int-to-ptr): ELF's tables hold addresses as numbers */
static uintptr_t dynamic_entry(const struct link_map *library, int tag)
{
    const Elf64_Dyn *entry = library->l_ld;
    while (entry->d_tag != DT_NULL && entry->d_tag != tag)
        entry++;
    return entry->d_un.d_val;
}

static void redirect_imports(const struct link_map *library, int table_tag, int size_tag)
{
    const Elf64_Rela *imports = (const Elf64_Rela *)dynamic_entry(library, table_tag);
    const Elf64_Sym *symbols = (const Elf64_Sym *)dynamic_entry(library, DT_SYMTAB);
    const char *names = (const char *)dynamic_entry(library, DT_STRTAB);
    const uintptr_t page = sysconf(_SC_PAGESIZE);
    for (size_t i = 0; i < dynamic_entry(library, size_tag) / sizeof *imports; i++) {
        const char *name = names + symbols[ELF64_R_SYM(imports[i].r_info)].st_name;
        const uintptr_t slot = library->l_addr + imports[i].r_offset;
        if ((strcmp(name, "_ZdlPv") == 0 || strcmp(name, "_ZdlPvm") == 0) &&
            mprotect((void *)(slot & ~(page - 1)), page, PROT_READ | PROT_WRITE) == 0)
            atomic_store((_Atomic Delete *)slot, delete_or_defer);
    }
}
/* NOLINTEND(performance-no-int-to-ptr) */

static void intercept_delete(void)
{
    struct link_map *library = NULL;
    void *handle = dlopen("libjack.so.0", RTLD_NOW | RTLD_NOLOAD);
    void *found = handle ? dlsym(handle, "_ZdlPv") : NULL;
    void *replaced = dlsym(RTLD_DEFAULT, "_ZdlPv");
    if (!found || dlinfo(handle, RTLD_DI_LINKMAP, &library) != 0)
        return;
    memcpy(&real_delete, replaced ? &replaced : &found, sizeof real_delete);
    redirect_imports(library, DT_JMPREL, DT_PLTRELSZ);
    redirect_imports(library, DT_RELA, DT_RELASZ);
}

/* Unregisters the port, and returns whether freeing its entry was deferred. */
PH_API int ph_jack_unregister(jack_client_t *client, jack_port_t *port)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, intercept_delete);
    void *entry = NULL;
    deferred = &entry;
    jack_port_unregister(client, port);
    deferred = NULL;
    if (entry)
        real_delete(entry);
    return entry != NULL;
}
