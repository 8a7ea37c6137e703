/* Presents one string through every kind of handle and every engine, which must all agree. */
#ifndef NCLCE_TESTS_HANDLES_H
#define NCLCE_TESTS_HANDLES_H

#include "check.h"
#include <stdint.h>
#include <string.h>

/* Fills output arrays beforehand, to show which entries a call wrote. */
#define UNTOUCHED ((size_t)-1)

/* Runs the statement that follows once per handle over the first count bytes of string. Do not break out. */
#define FOR_EACH_HANDLE_OF(kinds, text, string, count) \
    for (handle_walk walk = {string, count, kinds, 0, NULL, NULL}; next_handle(&walk);) \
        for (nclce_text *text = walk.text; text; text = NULL)
#define FOR_EACH_HANDLE_OVER(text, string, count) FOR_EACH_HANDLE_OF(KIND_COUNT, text, string, count)
#define FOR_EACH_HANDLE(text, string) FOR_EACH_HANDLE_OVER(text, string, strlen(string))
#define FOR_EACH_ORDERED_HANDLE(text, string) FOR_EACH_HANDLE_OF(KIND_HASHED, text, string, strlen(string))

/* A kind is an integer type, NCLCE_U8 to NCLCE_I64, or one of these. From KIND_HASHED on they have no order. */
enum { KIND_COMPARATOR = 0, KIND_INDEXED = NCLCE_I64 + 1, KIND_KEYS, KIND_WIDE_KEYS, KIND_HASHED, KIND_UNHASHED, KIND_COUNT };
enum { ENGINE_COUNT = NCLCE_ENGINE_LINEAR + 1 };

typedef struct {
    const char *string;
    size_t count;
    int kinds, round;
    void *storage;
    nclce_text *text;
} handle_walk;

/* A comparator of bytes, from which the callbacks of an unordered handle are made. */
typedef struct {
    nclce_compare_fn compare;
    void *context;
} comparator;

static inline int compare_bytes(const void *a, const void *b, void *context)
{
    (void)context;
    return *(const unsigned char *)a - *(const unsigned char *)b;
}

static inline int compare_bytes_at(size_t i, size_t j, void *string)
{
    return compare_bytes((const char *)string + i, (const char *)string + j, NULL);
}

static inline int equal_by_comparator(const void *a, const void *b, void *context)
{
    const comparator *by = context;
    return by->compare(a, b, by->context) == 0;
}

/* Asks the comparator too, so that whatever a test does in there also happens in a hash. */
static inline size_t hash_by_comparator(const void *symbol, void *context)
{
    const comparator *by = context;
    return *(const unsigned char *)symbol + (size_t)by->compare(symbol, symbol, by->context);
}

/* Keeps the order of ASCII, uses the top byte of each width, and puts zero between 'a' and 'b' in signed types. */
static inline void store_symbol(unsigned char *place, size_t width, int is_signed, char letter)
{
    uint64_t top = (uint64_t)(letter - (is_signed ? 'b' : 0));
    uint8_t u8 = (uint8_t)top;
    uint16_t u16 = (uint16_t)(top << 8);
    uint32_t u32 = (uint32_t)(top << 24);
    uint64_t u64 = top << 56;
    memcpy(place, width == 1 ? (void *)&u8 : width == 2 ? (void *)&u16 : width == 4 ? (void *)&u32 : (void *)&u64, width);
}

static inline int open_integers(const char *bytes, size_t n, int type, void **storage, nclce_text **text)
{
    const size_t width = (size_t)1 << (type - NCLCE_U8) % 4;
    unsigned char *symbols;

    /* Starting one byte in makes every wide symbol misaligned. */
    CHECK(*storage = malloc(1 + n * width));
    symbols = (unsigned char *)*storage + 1;
    for (size_t k = 0; k < n; k++)
        store_symbol(symbols + k * width, width, type >= NCLCE_I8, bytes[k]);
    return nclce_new_integers(symbols, n, type, 0, text);
}

/* Each key ends in its byte and the complement of that, so only the order of memcmp is right. A counter follows it. */
static inline int open_keys(const char *bytes, size_t n, size_t size, int flags, void **storage, nclce_text **text)
{
    unsigned char *key;

    CHECK(key = *storage = calloc(n + 1, size + 1));
    for (size_t k = 0; k < n; k++, key += size + 1) {
        key[size - 2] = (unsigned char)bytes[k];
        key[size - 1] = (unsigned char)~bytes[k];
        key[size] = (unsigned char)k;
    }
    return nclce_new_keys(*storage, n, size, size + 1, flags, text);
}

/* Stores in *storage a block that must outlive the handle, or NULL. */
static inline nclce_text *open_kind(int kind, const char *bytes, size_t n, comparator by, void **storage)
{
    nclce_text *text;

    *storage = NULL;
    if (kind == KIND_COMPARATOR) {
        CHECK_OK(nclce_new(bytes, n, 1, by.compare, by.context, &text));
    } else if (kind == KIND_INDEXED) {
        CHECK_OK(nclce_new_indexed(n, compare_bytes_at, (void *)bytes, &text));
    } else if (kind == KIND_KEYS || kind == KIND_WIDE_KEYS) {
        CHECK_OK(open_keys(bytes, n, kind == KIND_KEYS ? 3 : 11, kind == KIND_KEYS ? 0 : NCLCE_COPY, storage, &text));
    } else if (kind >= KIND_HASHED) {
        const nclce_hash_fn hash = kind == KIND_HASHED ? hash_by_comparator : NULL;
        CHECK(*storage = malloc(sizeof by));
        CHECK_OK(nclce_new_unordered(bytes, n, 1, equal_by_comparator, hash, memcpy(*storage, &by, sizeof by), &text));
    } else {
        CHECK_OK(open_integers(bytes, n, kind, storage, &text));
    }
    CHECK(text);
    return text;
}

static inline int next_handle(handle_walk *walk)
{
    const int kind = walk->round / ENGINE_COUNT, engine = walk->round % ENGINE_COUNT;

    CHECK_OK(nclce_free(walk->text));
    free(walk->storage);
    /* The engines that can be forced need an order. */
    walk->round += kind < KIND_HASHED ? 1 : ENGINE_COUNT;
    check_context[0] = '\0';
    if (kind == walk->kinds)
        return 0;

    snprintf(check_context, sizeof check_context, "Text \"%.40s\", kind %d, engine %d.", walk->string, kind, engine);
    walk->text = open_kind(kind, walk->string, walk->count, (comparator){compare_bytes, NULL}, &walk->storage);
    CHECK_OK(nclce_set_option(walk->text, NCLCE_OPTION_ENGINE, (size_t)engine));
    return 1;
}

/* Compares arrays of size_t, or of structs made of size_t, with the list of numbers given. */
#define CHECK_ARRAY(array, count, ...) \
    do { \
        const size_t expected_[] = {__VA_ARGS__}; \
        CHECK_EQUAL((count) * sizeof *(array) / sizeof(size_t), COUNT_OF(expected_)); \
        for (size_t k_ = 0; k_ < COUNT_OF(expected_); k_++) \
            CHECK_EQUAL(((const size_t *)(array))[k_], expected_[k_]); \
    } while (0)

/* Checks the runs of a text against triples of start, length and period. */
#define CHECK_RUNS(text, filter, ...) \
    do { \
        nclce_run *runs_; \
        size_t count_; \
        CHECK_OK(nclce_runs(text, filter, &runs_, &count_)); \
        CHECK_ARRAY(runs_, count_, __VA_ARGS__); \
        nclce_runs_free(runs_); \
    } while (0)

static inline size_t count_runs(nclce_text *text, const nclce_filter *filter)
{
    nclce_run *runs;
    size_t count = UNTOUCHED;
    CHECK_OK(nclce_runs(text, filter, &runs, &count));
    nclce_runs_free(runs);
    return count;
}

/* The prefix of the infinite Fibonacci word abaababa..., as a string that the caller frees. */
static inline char *fibonacci_word(size_t length)
{
    char *word = calloc(length + 3, 1);
    CHECK(word);
    word[0] = 'a';
    for (size_t read = 0, written = 0; written < length; read++) {
        char letter = word[read];
        word[written++] = 'a';
        if (letter == 'a')
            word[written++] = 'b';
    }
    word[length] = '\0';
    return word;
}

#endif
