/* The watcher: every integer type, batches, copies, reset and bad arguments. */
#include "support/handles.h"

#define CHECK_RUN(run, its_start, its_length, its_period) CHECK_ARRAY(&(run), 1, its_start, its_length, its_period)

static nclce_watcher *new_watcher(int type, size_t max_period, size_t min_copies)
{
    nclce_filter filter = NCLCE_FILTER_INIT;
    nclce_watcher *watcher;

    filter.max_period = max_period;
    filter.min_copies = min_copies;
    CHECK_OK(nclce_watcher_new(type, &filter, &watcher));
    return watcher;
}

static size_t length_of(nclce_watcher *watcher)
{
    size_t length = UNTOUCHED;
    CHECK_OK(nclce_watcher_length(watcher, &length));
    return length;
}

static void batches_stop_at_each_report(int type)
{
    static const char stream[] = "xabcabcabcay";
    const size_t count = strlen(stream), width = (size_t)1 << (type - NCLCE_U8) % 4;
    unsigned char *storage = malloc(1 + count * width), *misaligned;
    nclce_watcher *watcher = new_watcher(type, 100, 3);
    size_t consumed;
    nclce_run run;

    CHECK(storage);
    misaligned = storage + 1;
    for (size_t k = 0; k < count; k++)
        store_symbol(misaligned + k * width, width, type >= NCLCE_I8, stream[k]);

    for (int round = 0; round < 2; round++) {
        CHECK_OK(nclce_watcher_push(watcher, misaligned, 5, &consumed, &run));
        CHECK_EQUAL(consumed, 5);
        CHECK_RUN(run, 0, 0, 0);
        CHECK_OK(nclce_watcher_push(watcher, misaligned + 5 * width, 7, &consumed, &run));
        CHECK_EQUAL(consumed, 5);
        CHECK_RUN(run, 1, 9, 3);
        CHECK_OK(nclce_watcher_push(watcher, misaligned + 10 * width, 2, &consumed, &run));
        CHECK_EQUAL(consumed, 1);
        CHECK_RUN(run, 1, 10, 3);
        CHECK_OK(nclce_watcher_push(watcher, misaligned + 11 * width, 1, &consumed, &run));
        CHECK_RUN(run, 0, 0, 0);
        CHECK_EQUAL(length_of(watcher), count);
        CHECK_OK(nclce_watcher_reset(watcher));
        CHECK_EQUAL(length_of(watcher), 0);
    }
    CHECK_OK(nclce_watcher_free(watcher));
    free(storage);
}

static void a_long_loop_after_a_long_stream(void)
{
    nclce_watcher *watcher = new_watcher(NCLCE_U32, 4096, 0);
    nclce_run run = {0, 0, 0};
    size_t consumed;

    for (uint32_t k = 0; k < 100000 && !run.period; k++) {
        uint32_t token = k < 50000 ? k : 50000 + k % 4096;
        CHECK_OK(nclce_watcher_push(watcher, &token, 1, &consumed, &run));
    }
    CHECK_RUN(run, 50000, 8192, 4096);
    CHECK_OK(nclce_watcher_free(watcher));
}

/* Each symbol goes to a new copy, after the watcher before it has gone astray and been freed. */
static void a_copy_goes_its_own_way(int type)
{
    const size_t n = 400, width = (size_t)1 << (type - NCLCE_U8) % 4;
    char *word = fibonacci_word(n);
    nclce_watcher *plain = new_watcher(type, 100, 0), *copy = new_watcher(type, 100, 0);

    for (size_t k = 0; k < n; k++) {
        nclce_watcher *original = copy;
        unsigned char symbol[8], stray[8] = {0};
        nclce_run run, expected;
        size_t consumed;

        CHECK_OK(nclce_watcher_copy(original, &copy));
        CHECK_OK(nclce_watcher_push(original, stray, 1, &consumed, &run));
        CHECK_OK(nclce_watcher_free(original));
        CHECK_EQUAL(length_of(copy), k);
        store_symbol(symbol, width, type >= NCLCE_I8, word[k]);
        CHECK_OK(nclce_watcher_push(plain, symbol, 1, &consumed, &expected));
        CHECK_OK(nclce_watcher_push(copy, symbol, 1, &consumed, &run));
        CHECK_RUN(run, expected.start, expected.length, expected.period);
    }
    CHECK_EQUAL(nclce_watcher_copy(copy, NULL), NCLCE_ERROR_NULL);
    CHECK_OK(nclce_watcher_free(plain));
    CHECK_OK(nclce_watcher_free(copy));
    free(word);
}

static void check_refused(int type, const nclce_filter *filter, int status)
{
    nclce_watcher *watcher = (nclce_watcher *)&status;
    CHECK_EQUAL(nclce_watcher_new(type, filter, &watcher), status);
    CHECK(!watcher);
}

static void bad_constructor_arguments(void)
{
    nclce_filter filter = NCLCE_FILTER_INIT;

    check_refused(NCLCE_U8, NULL, NCLCE_ERROR_ARGUMENT);
    check_refused(NCLCE_U8, &filter, NCLCE_ERROR_ARGUMENT);
    filter.max_period = SIZE_MAX;
    check_refused(NCLCE_U8, &filter, NCLCE_ERROR_NO_MEMORY);
    filter.max_period = 4;
    check_refused(0, &filter, NCLCE_ERROR_ARGUMENT);
    check_refused(NCLCE_I64 + 1, &filter, NCLCE_ERROR_ARGUMENT);
    CHECK_EQUAL(nclce_watcher_new(NCLCE_U8, &filter, NULL), NCLCE_ERROR_NULL);
    filter.min_period = 5;
    check_refused(NCLCE_U8, &filter, NCLCE_ERROR_ARGUMENT);
    filter.min_period = 0;
    filter.struct_size = 1;
    check_refused(NCLCE_U8, &filter, NCLCE_ERROR_ARGUMENT);
}

static void check_push(nclce_watcher *watcher, const void *symbols, size_t count, int status)
{
    nclce_run run = {UNTOUCHED, UNTOUCHED, UNTOUCHED};
    size_t consumed = UNTOUCHED;

    CHECK_EQUAL(nclce_watcher_push(watcher, symbols, count, &consumed, &run), status);
    CHECK_EQUAL(consumed, 0);
    CHECK_RUN(run, 0, 0, 0);
}

static void errors_take_no_symbol(void)
{
    const uint16_t pair[] = {7, 7};
    nclce_watcher *watcher = new_watcher(NCLCE_U16, 4, 0);
    size_t count = UNTOUCHED;
    nclce_run run = {UNTOUCHED, UNTOUCHED, UNTOUCHED};

    check_push(watcher, NULL, 0, NCLCE_OK);
    check_push(watcher, NULL, 2, NCLCE_ERROR_NULL);
    check_push(NULL, pair, 2, NCLCE_ERROR_NULL);
    check_push(watcher, pair, SIZE_MAX, NCLCE_ERROR_OVERFLOW);
    CHECK_EQUAL(nclce_watcher_push(watcher, pair, 2, NULL, &run), NCLCE_ERROR_NULL);
    CHECK_RUN(run, 0, 0, 0);
    CHECK_EQUAL(nclce_watcher_push(watcher, pair, 2, &count, NULL), NCLCE_ERROR_NULL);
    CHECK_EQUAL(count, 0);
    CHECK_EQUAL(nclce_watcher_length(watcher, NULL), NCLCE_ERROR_NULL);
    CHECK_EQUAL(nclce_watcher_length(NULL, &count), NCLCE_ERROR_NULL);
    CHECK_EQUAL(nclce_watcher_reset(NULL), NCLCE_ERROR_NULL);
    CHECK_OK(nclce_watcher_free(NULL));

    CHECK_OK(nclce_watcher_push(watcher, pair, 2, &count, &run));
    CHECK_RUN(run, 0, 2, 1);
    CHECK_OK(nclce_watcher_free(watcher));
}

int main(void)
{
    for (int type = NCLCE_U8; type <= NCLCE_I64; type++) {
        batches_stop_at_each_report(type);
        a_copy_goes_its_own_way(type);
    }
    a_long_loop_after_a_long_stream();
    bad_constructor_arguments();
    errors_take_no_symbol();
    return 0;
}
