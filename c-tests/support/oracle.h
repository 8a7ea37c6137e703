/* Runs from their definition, and seeded texts to compare on. */
#ifndef NCLCE_TESTS_ORACLE_H
#define NCLCE_TESTS_ORACLE_H

#include "handles.h"

/* The same on every platform, which rand() is not. */
static inline size_t random_below(size_t bound)
{
    static uint64_t state = 1;
    state = state * UINT64_C(6364136223846793005) + 1;
    return (size_t)((state >> 33) % bound);
}

/* A string of the first few letters that copies its own end again and again. The caller frees it. */
static inline char *random_repeats(size_t n, size_t letters)
{
    char *word = calloc(n + 1, 1);

    CHECK(word);
    for (size_t at = 0; at < n;) {
        const size_t period = 1 + random_below(1 + random_below(1 + random_below(at + 1)) % 1500);
        word[at++] = (char)('a' + random_below(letters));
        for (size_t left = random_below(2) * random_below(3 * period); left > 0 && at < n; left--, at++)
            word[at] = word[at - period];
    }
    return word;
}

/* Sets each limit a third of the time. */
static inline nclce_filter random_filter(void)
{
    nclce_filter filter = NCLCE_FILTER_INIT;

    filter.min_period = random_below(3) ? 0 : random_below(4);
    filter.max_period = random_below(3) ? 0 : 3 + random_below(20);
    filter.min_length = random_below(3) ? 0 : random_below(12);
    filter.min_copies = random_below(3) ? 0 : random_below(4);
    return filter;
}

static inline int passes(nclce_run run, const nclce_filter *filter)
{
    return run.length >= 2 * run.period && run.length >= filter->min_length && run.length / run.period >= filter->min_copies &&
           run.period >= filter->min_period && (filter->max_period == 0 || run.period <= filter->max_period);
}

/* Stores the runs of word[from, to), sorted, and returns their number. */
static inline size_t plain_runs(const char *word, size_t from, size_t to, const nclce_filter *filter, nclce_run *runs)
{
    size_t count = 0;

    for (size_t start = from; start < to; start++) {
        for (size_t period = 1; start + 2 * period <= to; period++) {
            size_t length = period, shortest = 1;

            if (start > from && word[start - 1] == word[start - 1 + period])
                continue;
            while (start + length < to && word[start + length] == word[start + length - period])
                length++;
            if (!passes((nclce_run){start, length, period}, filter))
                continue;
            while (memcmp(word + start, word + start + shortest, length - shortest) != 0)
                shortest++;
            if (shortest == period)
                runs[count++] = (nclce_run){start, length, period};
        }
    }
    return count;
}

static inline void check_same_runs(const nclce_run *runs, size_t count, const nclce_run *expected, size_t expected_count)
{
    CHECK_EQUAL(count, expected_count);
    for (size_t k = 0; k < count; k++)
        CHECK_ARRAY(runs + k, 1, expected[k].start, expected[k].length, expected[k].period);
}

#endif
