/* Counts and refuses requests for memory. Under glibc and on Windows, `heap` does so for the system's allocator. */
#ifndef NCLCE_TESTS_HEAP_H
#define NCLCE_TESTS_HEAP_H

#include "functions.h"
#include <errno.h>
#include <limits.h>
#include <stdatomic.h>

typedef struct {
    atomic_long requests, blocks;
    /* The requests from the first of these to the last are refused. They count from 1. */
    long first_refused, last_refused;
} gate;

static gate heap;

static inline int granted(gate *by)
{
    const long number = ++by->requests;
    if (number < by->first_refused || number > by->last_refused)
        return 1;
    errno = ENOMEM;
    return 0;
}

static inline void refuse(gate *by, long first, long last)
{
    by->requests = 0;
    by->first_refused = first;
    by->last_refused = last;
}

/* Ends the refusals, and says whether there was one. */
static inline int relent(gate *by)
{
    const int refused = by->requests >= by->first_refused;
    refuse(by, 0, 0);
    return refused;
}

static inline void *counted(void *block)
{
    heap.blocks += block != NULL;
    return block;
}

#if defined(__GLIBC__) && !SANITIZED
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *block);

#define uncounted_malloc __libc_malloc
#define uncounted_free __libc_free

void *malloc(size_t size)
{
    return granted(&heap) ? counted(__libc_malloc(size)) : NULL;
}

void *calloc(size_t count, size_t size)
{
    return granted(&heap) ? counted(__libc_calloc(count, size)) : NULL;
}

void *realloc(void *block, size_t size)
{
    return !block ? malloc(size) : granted(&heap) ? __libc_realloc(block, size) : NULL;
}

int posix_memalign(void **block, size_t alignment, size_t size)
{
    return granted(&heap) && (*block = counted(__libc_memalign(alignment, size))) ? 0 : ENOMEM;
}

void free(void *block)
{
    heap.blocks -= block != NULL;
    __libc_free(block);
}
#else
#define uncounted_malloc malloc
#define uncounted_free free
#endif

#ifdef _WIN32
#include <windows.h>

static LPVOID(WINAPI *system_allocate)(HANDLE, DWORD, SIZE_T);
static LPVOID(WINAPI *system_reallocate)(HANDLE, DWORD, LPVOID, SIZE_T);
static BOOL(WINAPI *system_free)(HANDLE, DWORD, LPVOID);

static LPVOID WINAPI gated_allocate(HANDLE from, DWORD flags, SIZE_T size)
{
    return granted(&heap) ? counted(system_allocate(from, flags, size)) : NULL;
}

static LPVOID WINAPI gated_reallocate(HANDLE from, DWORD flags, LPVOID block, SIZE_T size)
{
    return granted(&heap) ? system_reallocate(from, flags, block, size) : NULL;
}

static BOOL WINAPI gated_free(HANDLE from, DWORD flags, LPVOID block)
{
    heap.blocks -= block != NULL;
    return system_free(from, flags, block);
}

/* Redirects a function in the import table of the DLL, or of this program if the library is linked into it. */
static void redirect(const char *name, uintptr_t replacement, void *original)
{
    const HMODULE library = GetModuleHandleA("nclce.dll");
    char *base = (char *)(library ? library : GetModuleHandleA(NULL));
    const IMAGE_NT_HEADERS *headers = (void *)(base + ((IMAGE_DOS_HEADER *)base)->e_lfanew);
    const IMAGE_IMPORT_DESCRIPTOR *from = (void *)(base + headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_IMPORT].VirtualAddress);

    for (; from->Name; from++) {
        uintptr_t *entry = (void *)(base + from->OriginalFirstThunk), *slot = (void *)(base + from->FirstThunk);
        DWORD protection;

        for (; *entry; entry++, slot++)
            if (!IMAGE_SNAP_BY_ORDINAL(*entry) && strcmp((char *)((IMAGE_IMPORT_BY_NAME *)(base + *entry))->Name, name) == 0) {
                CHECK(VirtualProtect(slot, sizeof *slot, PAGE_READWRITE, &protection));
                memcpy(original, slot, sizeof *slot);
                *slot = replacement;
            }
    }
}
#endif

/* Call it first. */
static inline void watch_the_heap(void)
{
#ifdef _WIN32
    redirect("HeapAlloc", (uintptr_t)gated_allocate, &system_allocate);
    redirect("HeapReAlloc", (uintptr_t)gated_reallocate, &system_reallocate);
    redirect("HeapFree", (uintptr_t)gated_free, &system_free);
#endif
}

#endif
