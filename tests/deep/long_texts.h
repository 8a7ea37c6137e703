/* What the two measuring programs share. */
#ifndef NCLCE_TESTS_LONG_TEXTS_H
#define NCLCE_TESTS_LONG_TEXTS_H

#include "support/functions.h"
#include <sys/mman.h>

static const char *const function_names[CALL_COUNT] = {
    "runs",           "runs_into",   "runs_each",     "query",        "query_backward", "query_many",    "lyndon_array",
    "lyndon_factors", "lyndon_tree", "local_periods", "critical_cut", "period",         "count_squares", "distinct_squares",
};

/* The ways to reach each engine. */
static const struct {
    const char *name;
    size_t engine;
    nclce_compare_fn compare;
} routes[] = {
    {"vector", NCLCE_ENGINE_AUTO, NULL},
    {"ranked", NCLCE_ENGINE_AUTO, compare_bytes},
    {"linear", NCLCE_ENGINE_LINEAR, NULL},
    {"paper", NCLCE_ENGINE_PAPER, NULL},
};

/* Random DNA twice over, so that queries across the middle match to the end. */
static inline char *dna_square(size_t n)
{
    char *bytes = malloc(n);
    uint64_t state = 1;

    CHECK(bytes);
    for (size_t k = 0; k < n / 2; k++) {
        state = state * 6364136223846793005u + 1442695040888963407u;
        bytes[k] = "ACGT"[state >> 62];
    }
    memmove(bytes + n / 2, bytes, n - n / 2);
    return bytes;
}

/* The room for results is only reserved, since the largest would not fit in memory. */
static inline subject open_route(size_t route, const char *bytes, size_t n)
{
    const int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;
    subject made = {NULL, n, mmap(NULL, n * sizeof(nclce_run), PROT_READ | PROT_WRITE, flags, -1, 0)};

    CHECK(made.room != MAP_FAILED);
    CHECK_OK(routes[route].compare ? nclce_new(bytes, n, 1, routes[route].compare, NULL, &made.text)
                                   : nclce_new_integers(bytes, n, NCLCE_U8, 0, &made.text));
    CHECK_OK(nclce_set_option(made.text, NCLCE_OPTION_ENGINE, routes[route].engine));
    return made;
}

static inline void close_route(subject closed)
{
    CHECK_OK(nclce_free(closed.text));
    munmap(closed.room, closed.n * sizeof(nclce_run));
}

#endif
