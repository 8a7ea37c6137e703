/* Breaks a rule on purpose, so that the bad access is the library's: a checker that is silent is blind there. */
#include "support/check.h"
#include <pthread.h>
#include <stdint.h>
#include <string.h>

#define N 1000

static void *change_the_symbols(void *symbols)
{
    for (size_t k = 0; k < N; k++)
        ((uint64_t *)symbols)[k] = k;
    return NULL;
}

/* Usage: canary over-read|race */
int main(int count, char **arguments)
{
    const int races = count > 1 && strcmp(arguments[1], "race") == 0;
    /* Whole words, since a race detector remembers only the last few accesses to each. */
    uint64_t *symbols = calloc(N, sizeof *symbols);
    nclce_text *text;
    pthread_t thread;
    size_t length, ends[N];

    CHECK(symbols);
    CHECK_OK(nclce_new_integers(symbols, races ? N : N + 1, NCLCE_U64, 0, &text));
    if (races) {
        CHECK_EQUAL(pthread_create(&thread, NULL, change_the_symbols, symbols), 0);
        CHECK_OK(nclce_lyndon_factors(text, NCLCE_ASCENDING, ends, N, &length));
        CHECK_EQUAL(pthread_join(thread, NULL), 0);
    } else {
        CHECK_OK(nclce_query(text, 0, N - 7, &length));
    }
    CHECK_OK(nclce_free(text));
    free(symbols);
    return 0;
}
