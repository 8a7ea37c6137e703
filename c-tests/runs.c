/* Runs, their filters and the ways to receive them. Expected runs read start, length, period. */
#include "support/oracle.h"

#define APPENDIX "ababaabaabbbaa"
#define APPENDIX_RUNS 0, 5, 2, 2, 8, 3, 4, 2, 1, 7, 2, 1, 9, 3, 1, 12, 2, 1

static void known_runs(void)
{
    FOR_EACH_HANDLE(text, "") CHECK_EQUAL(count_runs(text, NULL), 0);
    FOR_EACH_HANDLE(text, "a") CHECK_EQUAL(count_runs(text, NULL), 0);
    FOR_EACH_HANDLE_OVER(text, "a\0\0b", 4) CHECK_RUNS(text, NULL, 1, 2, 1);
    FOR_EACH_HANDLE(text, "abab") CHECK_RUNS(text, NULL, 0, 4, 2);
    FOR_EACH_HANDLE(text, "aaaaaaaaaaaaaa") CHECK_RUNS(text, NULL, 0, 14, 1);
    FOR_EACH_HANDLE(text, APPENDIX) CHECK_RUNS(text, NULL, APPENDIX_RUNS);
    /* A run does not depend on its flanks. */
    FOR_EACH_HANDLE(text, "GTCCCCCCAG") CHECK_RUNS(text, NULL, 2, 6, 1);
    FOR_EACH_HANDLE(text, "AGTCCCCCCAG") CHECK_RUNS(text, NULL, 3, 6, 1);
    /* Runs may share symbols, and keep a partial last copy. */
    FOR_EACH_HANDLE(text, "GCAAAAAAAAAAAAAGAGAGAGAGAGAGCT") CHECK_RUNS(text, NULL, 2, 13, 1, 14, 14, 2);
    FOR_EACH_HANDLE(text, "xababacacac") CHECK_RUNS(text, NULL, 1, 5, 2, 5, 6, 2);
    FOR_EACH_HANDLE(text, "GTCACACACACACACACACGT") CHECK_RUNS(text, NULL, 2, 17, 2);
    FOR_EACH_HANDLE(text, "mfghfghfghfghfghx") CHECK_RUNS(text, NULL, 1, 15, 3);
}

/* The Fibonacci word of length F(k) has 2 F(k-2) - 3 runs. */
static void fibonacci_counts(void)
{
    for (size_t two_back = 2, one_back = 3; one_back < 5000;) {
        size_t length = two_back + one_back;
        char *word = fibonacci_word(length);
        FOR_EACH_HANDLE(text, word) CHECK_EQUAL(count_runs(text, NULL), 2 * two_back - 3);
        free(word);
        two_back = one_back;
        one_back = length;
    }
}

static void one_long_run(void)
{
    const size_t length = 5 * 10000000;
    char *bases = malloc(length);
    nclce_text *text;

    CHECK(bases);
    for (size_t k = 0; k < length; k += 5)
        memcpy(bases + k, "CACGT", 5);
    CHECK_OK(nclce_new_integers(bases, length, NCLCE_U8, 0, &text));
    CHECK_RUNS(text, NULL, 0, length, 5);
    CHECK_OK(nclce_free(text));
    free(bases);
}

static void filters(void)
{
    const nclce_filter none = NCLCE_FILTER_INIT;
    const size_t size = sizeof none;

    CHECK_ARRAY(&none, 1, size, 0, 0, 0, 0);
    FOR_EACH_HANDLE(text, APPENDIX) {
        CHECK_RUNS(text, &none, APPENDIX_RUNS);
        CHECK_RUNS(text, (&(nclce_filter){.struct_size = size, .min_period = 2}), 0, 5, 2, 2, 8, 3);
        CHECK_RUNS(text, (&(nclce_filter){.struct_size = size, .min_period = 2, .max_period = 2}), 0, 5, 2);
        CHECK_RUNS(text, (&(nclce_filter){.struct_size = size, .max_period = 2, .min_length = 3}), 0, 5, 2, 9, 3, 1);
        /* Eight symbols of period three are two whole copies. */
        CHECK_RUNS(text, (&(nclce_filter){.struct_size = size, .min_copies = 3}), 9, 3, 1);
        CHECK_EQUAL(count_runs(text, &(nclce_filter){.struct_size = size, .min_length = 9}), 0);
    }
}

typedef struct {
    nclce_run *runs;
    size_t count, capacity;
} collection;

static int collect(const nclce_run *runs, size_t count, void *context)
{
    collection *seen = context;
    CHECK(count <= seen->capacity - seen->count);
    memcpy(seen->runs + seen->count, runs, count * sizeof *runs);
    seen->count += count;
    return 0;
}

static int by_start_and_period(const void *a, const void *b)
{
    const nclce_run *x = a, *y = b;
    if (x->start != y->start)
        return x->start < y->start ? -1 : 1;
    return (x->period > y->period) - (x->period < y->period);
}

static void check_all_ways_agree(nclce_text *text, size_t length)
{
    collection seen = {malloc(length * sizeof(nclce_run)), 0, length};
    nclce_run *runs;
    size_t count;

    CHECK(seen.runs);
    CHECK_OK(nclce_runs(text, NULL, &runs, &count));

    CHECK_OK(nclce_runs_each(text, NULL, collect, &seen));
    qsort(seen.runs, seen.count, sizeof *runs, by_start_and_period);
    CHECK_EQUAL(seen.count, count);
    CHECK(memcmp(seen.runs, runs, count * sizeof *runs) == 0);

    seen.count = 0;
    CHECK_OK(nclce_set_option(text, NCLCE_OPTION_ORDERED, 1));
    CHECK_OK(nclce_runs_each(text, NULL, collect, &seen));
    check_same_runs(seen.runs, seen.count, runs, count);

    memset(seen.runs, 0, length * sizeof *runs);
    CHECK_OK(nclce_runs_into(text, NULL, seen.runs, length, &seen.count));
    CHECK_EQUAL(seen.count, count);
    CHECK(memcmp(seen.runs, runs, count * sizeof *runs) == 0);

    nclce_runs_free(runs);
    free(seen.runs);
}

static int stop_at_once(const nclce_run *runs, size_t count, void *calls)
{
    CHECK(runs && count > 0);
    ++*(int *)calls;
    return 1;
}

static void delivery(void)
{
    char *word = fibonacci_word(20000);

    FOR_EACH_HANDLE(text, word) {
        int calls = 0;
        CHECK_EQUAL(nclce_runs_each(text, NULL, stop_at_once, &calls), NCLCE_ERROR_STOPPED);
        CHECK_EQUAL(calls, 1);
        check_all_ways_agree(text, strlen(word));
        CHECK_EQUAL(nclce_runs_each(text, NULL, stop_at_once, &calls), NCLCE_ERROR_STOPPED);
        CHECK_EQUAL(calls, 2);
    }
    free(word);
}

static void threads_change_nothing(void)
{
    const size_t length = 1346269; /* F(31) */
    char *word = fibonacci_word(length);
    nclce_run *alone, *together;
    size_t count;
    nclce_text *text;

    CHECK_OK(nclce_new_integers(word, length, NCLCE_U8, 0, &text));
    CHECK_OK(nclce_runs(text, NULL, &alone, &count));
    for (size_t threads = 0; threads <= 3; threads += 3) {
        CHECK_OK(nclce_set_option(text, NCLCE_OPTION_THREADS, threads));
        CHECK_OK(nclce_runs(text, NULL, &together, &count));
        CHECK_EQUAL(count, 2 * 514229 - 3);
        CHECK(memcmp(alone, together, count * sizeof *alone) == 0);
        nclce_runs_free(together);
    }
    CHECK_OK(nclce_free(text));
    nclce_runs_free(alone);
    free(word);
}

/* What is still to come, of runs that must arrive in order. */
static int expect_in_order(const nclce_run *runs, size_t count, void *context)
{
    collection *rest = context;
    CHECK(count > 0 && count <= rest->count);
    check_same_runs(runs, count, rest->runs, count);
    rest->runs += count, rest->count -= count;
    return 0;
}

static void ordered_delivery_on_threads(void)
{
    const size_t n = 200000;
    const nclce_filter long_ones = {sizeof long_ones, 0, 0, 10, 0};
    char *word = random_repeats(n, 4);
    nclce_text *text;

    CHECK_OK(nclce_new_integers(word, n, NCLCE_U8, 0, &text));
    CHECK_OK(nclce_set_option(text, NCLCE_OPTION_ORDERED, 1));
    for (size_t threads = 1; threads <= 3; threads++) {
        const nclce_filter *filter = threads == 2 ? &long_ones : NULL;
        collection rest = {NULL, 0, 0};
        nclce_run *runs;

        CHECK_OK(nclce_set_option(text, NCLCE_OPTION_THREADS, threads));
        CHECK_OK(nclce_runs(text, filter, &runs, &rest.count));
        CHECK((rest.runs = runs));
        CHECK_OK(nclce_runs_each(text, filter, expect_in_order, &rest));
        CHECK_EQUAL(rest.count, 0);
        nclce_runs_free(runs);
    }
    CHECK_OK(nclce_free(text));
    free(word);
}

static void without_a_handle(void)
{
    enum { MOST = 120 };
    static nclce_run expected[MOST], found[MOST];
    static unsigned char storage[1 + 8 * MOST];
    size_t count;

    for (size_t n = 0; n < MOST; n++) {
        const int type = NCLCE_U8 + (int)(n % 8);
        const size_t width = (size_t)1 << n % 4;
        const nclce_filter filter = random_filter();
        char *word = random_repeats(n, 3);
        const size_t needed = plain_runs(word, 0, n, &filter, expected);

        for (size_t k = 0; k < n; k++)
            store_symbol(storage + 1 + k * width, width, type >= NCLCE_I8, word[k]);
        CHECK_OK(nclce_find_runs(storage + 1, n, type, &filter, found, needed, &count));
        check_same_runs(found, count, expected, needed);
        if (needed > 0) {
            CHECK_EQUAL(nclce_find_runs(storage + 1, n, type, &filter, found, needed - 1, &count), NCLCE_ERROR_TOO_SMALL);
            CHECK_EQUAL(count, needed);
        }
        free(word);
    }
    CHECK_OK(nclce_find_runs(NULL, 0, NCLCE_U8, NULL, NULL, 0, &count));
    CHECK_EQUAL(count, 0);
}

static void runs_outlive_the_handle(void)
{
    nclce_text *text;
    nclce_run *runs;
    size_t count;

    CHECK_OK(nclce_new_integers(APPENDIX, strlen(APPENDIX), NCLCE_U8, NCLCE_COPY, &text));
    CHECK_OK(nclce_runs(text, NULL, &runs, &count));
    CHECK_OK(nclce_free(text));
    CHECK_ARRAY(runs, count, APPENDIX_RUNS);
    nclce_runs_free(runs);
    nclce_runs_free(NULL);
}

int main(void)
{
    known_runs();
    fibonacci_counts();
    one_long_run();
    filters();
    delivery();
    threads_change_nothing();
    ordered_delivery_on_threads();
    without_a_handle();
    runs_outlive_the_handle();
    return 0;
}
