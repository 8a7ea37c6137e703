/* Keys inside records, and symbols that have equality but no order. */
#include "support/functions.h"
#include "support/oracle.h"

#ifdef __unix__
#include <sys/mman.h>
#include <unistd.h>
#endif

static const nclce_filter all = NCLCE_FILTER_INIT;

static void check_runs_of(nclce_text *text, const char *word, size_t n)
{
    nclce_run *expected = malloc((n + 1) * sizeof *expected), *runs;
    size_t count;

    CHECK(expected);
    CHECK_OK(nclce_runs(text, NULL, &runs, &count));
    check_same_runs(runs, count, expected, plain_runs(word, 0, n, &all, expected));
    nclce_runs_free(runs);
    free(expected);
}

/* Two neighbouring bytes tell the keys apart. The first orders them as the letters, and the second the other way. */
static void store_key(unsigned char *key, size_t size, size_t telling, char letter)
{
    memset(key, 0xaa, size);
    key[telling] = (unsigned char)(0x7f + letter - 'a');
    if (telling + 1 < size)
        key[telling + 1] = (unsigned char)('z' - letter);
}

static void check_keys(nclce_text *text, const char *word, size_t n)
{
    subject keys = {text, n, malloc(n * sizeof(nclce_run)), NULL};

    check_runs_of(text, word, n);
    for (int function = 0; function < CALL_COUNT; function++)
        CHECK_EQUAL(answer_of(function, keys), right_answer(function, word, n));
    close_subject(keys);
}

/* The array ends with the last key, and every other byte is noise. */
static void keys_of_this_shape(size_t size, size_t stride, int flags)
{
    const size_t n = 300, bytes = (n - 1) * stride + size, telling = random_below(size);
    char *word = random_repeats(n, 3);
    unsigned char *records = malloc(bytes);
    nclce_text *text;

    snprintf(check_context, sizeof check_context, "Size %d, stride %d, flags %d.", (int)size, (int)stride, flags);
    CHECK(records);
    for (size_t k = 0; k < bytes; k++)
        records[k] = (unsigned char)random_below(256);
    for (size_t k = 0; k < n; k++)
        store_key(records + k * stride, size, telling, word[k]);
    CHECK_OK(nclce_new_keys(records, n, size, stride, flags, &text));
    if (flags == NCLCE_COPY)
        memset(records, 0, bytes);
    check_keys(text, word, n);
    free(records);
    free(word);
}

/* Each key lies at one end of its page, and the pages between cannot be read. */
static void no_other_byte_is_read(size_t size, int at_the_end, int flags)
{
#ifdef __unix__
    const size_t n = 70, page = (size_t)sysconf(_SC_PAGESIZE), bytes = (2 * n + 1) * page;
    unsigned char *pages = mmap(NULL, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), *first;
    char *word = fibonacci_word(n);
    nclce_text *text;

    CHECK(pages != MAP_FAILED);
    first = pages + page + (at_the_end ? page - size : 0);
    for (size_t k = 0; k < n; k++) {
        CHECK_EQUAL(mprotect(pages + (2 * k + 1) * page, page, PROT_READ | PROT_WRITE), 0);
        store_key(first + 2 * k * page, size, size - 1, word[k]);
    }
    CHECK_OK(nclce_new_keys(first, n, size, 2 * page, flags, &text));
    check_keys(text, word, n);
    CHECK_EQUAL(munmap(pages, bytes), 0);
    free(word);
#else
    (void)size, (void)at_the_end, (void)flags;
#endif
}

typedef struct {
    int value, noise;
} record;

enum { NO_HASH, CONSTANT_HASH, POOR_HASH, HIGH_HASH, GOOD_HASH, HASH_COUNT };

typedef struct {
    const record *first;
    size_t n, calls;
    int hash;
} table;

static int value_at(const void *pointer, table *of)
{
    const uintptr_t offset = (uintptr_t)pointer - (uintptr_t)of->first;
    CHECK(offset < of->n * sizeof(record) && offset % sizeof(record) == 0);
    return ((const record *)pointer)->value;
}

static int equal_values(const void *a, const void *b, void *of)
{
    ((table *)of)->calls++;
    return value_at(a, of) == value_at(b, of) ? -256 : 0; /* Anything but zero means equal. */
}

static size_t hash_value(const void *symbol, void *of)
{
    const size_t value = (size_t)value_at(symbol, of);
    const size_t hashes[HASH_COUNT] = {0, 7, value / 2, value << (8 * sizeof value - 8), value};
    return hashes[((table *)of)->hash];
}

static void any_hash_gives_exact_runs(const char *word, size_t n, size_t log2_n)
{
    record *records = malloc((n + 1) * sizeof *records);

    CHECK(records);
    for (size_t k = 0; k < n; k++)
        records[k] = (record){(unsigned char)word[k], (int)k};
    for (int hash = 0; hash < HASH_COUNT; hash++) {
        table of = {records, n, 0, hash};
        nclce_text *text;

        snprintf(check_context, sizeof check_context, "Text \"%.40s\", hash %d.", word, hash);
        CHECK_OK(nclce_new_unordered(records, n, sizeof *records, equal_values, hash ? hash_value : NULL, &of, &text));
        CHECK_EQUAL(of.calls, 0);
        check_runs_of(text, word, n);
        CHECK(of.calls <= 4 * n * log2_n);
        CHECK_OK(nclce_free(text));
    }
    free(records);
}

static void what_needs_an_order_is_refused(int way)
{
    const char string[] = "abaababaabaababaab";
    const size_t n = sizeof string - 1;
    subject text = open_subject(string, n, way);

    for (int function = 0; function < CALL_COUNT; function++)
        if (enter_case(way, function))
            CHECK_EQUAL(answer_of(function, text), right_answer(function, string, n));
        else
            CHECK_EQUAL(status_of(function, text), NCLCE_ERROR_UNSUPPORTED);
    for (size_t engine = NCLCE_ENGINE_PAPER; engine < ENGINE_COUNT; engine++) {
        CHECK_OK(nclce_set_option(text.text, NCLCE_OPTION_ENGINE, engine));
        CHECK_EQUAL(status_of(CALL_RUNS, text), NCLCE_ERROR_UNSUPPORTED);
    }
    close_subject(text);
}

int main(void)
{
    const size_t sizes[] = {1, 2, 3, 4, 5, 7, 8, 9, 16, 17, 40};
    char *word;

    for (size_t k = 0; k < COUNT_OF(sizes); k++)
        for (int flags = 0; flags <= NCLCE_COPY; flags++) {
            keys_of_this_shape(sizes[k], sizes[k], flags);
            keys_of_this_shape(sizes[k], sizes[k] + 1 + random_below(24), flags);
            no_other_byte_is_read(sizes[k], 0, flags);
            no_other_byte_is_read(sizes[k], 1, flags);
        }
    for (size_t log2_n = 0; log2_n <= 12; log2_n++)
        for (size_t letters = 1; letters <= 150; letters = letters * letters + 1) {
            any_hash_gives_exact_runs(word = random_repeats((size_t)1 << log2_n, letters), (size_t)1 << log2_n, log2_n);
            free(word);
        }
    any_hash_gives_exact_runs(word = fibonacci_word(4096), 4096, 12);
    free(word);
    what_needs_an_order_is_refused(WAY_HASHED);
    what_needs_an_order_is_refused(WAY_UNHASHED);
    return 0;
}
