/* Counts and refuses requests for memory. Under glibc it replaces the C allocator, to do so for `heap`. */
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

#if defined(__GLIBC__) && !SANITIZED
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *block);

#define uncounted_malloc __libc_malloc
#define uncounted_free __libc_free

static void *counted(void *block)
{
    heap.blocks += block != NULL;
    return block;
}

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

#endif
