/* Folding, against its rule carried out literally. */
#include "support/oracle.h"

enum { MOST = 150 };

/* The run that hides most in [from, to), cut to whole copies, or one of length 0. */
static nclce_run best_loop(const char *word, size_t from, size_t to, const nclce_filter *filter)
{
    static nclce_run runs[MOST];
    const size_t count = plain_runs(word, from, to, filter, runs);
    nclce_run best = {0, 0, 0};

    for (size_t k = 0; k < count; k++) {
        runs[k].length -= runs[k].length % runs[k].period;
        if (passes(runs[k], filter) && runs[k].length - runs[k].period > best.length - best.period)
            best = runs[k];
    }
    return best;
}

/* What is left on either side of a loop is a text of its own, and so is its first copy. Returns the end of the loops. */
static nclce_run *plain_fold(const char *word, size_t from, size_t to, const nclce_filter *filter, nclce_run *loops)
{
    const nclce_run best = best_loop(word, from, to, filter);

    if (best.length == 0)
        return loops;
    loops = plain_fold(word, from, best.start, filter, loops);
    *loops++ = best;
    loops = plain_fold(word, best.start, best.start + best.period, filter, loops);
    return plain_fold(word, best.start + best.length, to, filter, loops);
}

static void check_fold(const char *word, const nclce_filter *filter, const nclce_run *expected, size_t expected_count)
{
    FOR_EACH_HANDLE(text, word) {
        nclce_run *loops;
        size_t count;

        CHECK_OK(nclce_fold(text, filter, &loops, &count));
        CHECK_EQUAL(loops == NULL, count == 0);
        check_same_runs(loops, count, expected, expected_count);
        nclce_runs_free(loops);
    }
}

int main(void)
{
    static nclce_run expected[MOST];

    check_fold("xababacacac", NULL, (nclce_run[]){{1, 4, 2}, {5, 6, 2}}, 2);
    check_fold("aabaab", NULL, (nclce_run[]){{0, 6, 3}, {0, 2, 1}}, 2);
    for (size_t n = 0; n < MOST; n++) {
        const nclce_filter filter = random_filter();
        char *word = random_repeats(n, 2 + n % 2);

        check_fold(word, &filter, expected, (size_t)(plain_fold(word, 0, n, &filter, expected) - expected));
        free(word);
    }
    return 0;
}
