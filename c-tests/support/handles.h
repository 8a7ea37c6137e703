/* Presents one string through every kind of handle and every engine, which must all agree. */
#ifndef NCLCE_TESTS_HANDLES_H
#define NCLCE_TESTS_HANDLES_H

#include "check.h"
#include <stdint.h>
#include <string.h>

/* Fills output arrays beforehand, to show which entries a call wrote. */
#define UNTOUCHED ((size_t)-1)

/* Runs the statement that follows once per handle over the first count bytes of string. Do not break out. */
#define FOR_EACH_HANDLE_OVER(text, string, count) \
    for (handle_walk walk = {string, count, 0, NULL, NULL}; next_handle(&walk);) \
        for (nclce_text *text = walk.text; text; text = NULL)
#define FOR_EACH_HANDLE(text, string) FOR_EACH_HANDLE_OVER(text, string, strlen(string))

/* A kind is an integer type, NCLCE_U8 to NCLCE_I64, or one of these. */
enum { KIND_COMPARATOR = 0, KIND_INDEXED = NCLCE_I64 + 1, KIND_COUNT, ENGINE_COUNT = NCLCE_ENGINE_LINEAR + 1 };

typedef struct {
    const char *string;
    size_t count;
    int round;
    unsigned char *storage;
    nclce_text *text;
} handle_walk;

static inline int compare_bytes(const void *a, const void *b, void *context)
{
    (void)context;
    return *(const unsigned char *)a - *(const unsigned char *)b;
}

static inline int compare_bytes_at(size_t i, size_t j, void *string)
{
    return compare_bytes((const char *)string + i, (const char *)string + j, NULL);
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

static inline void open_integers(handle_walk *walk, int type)
{
    size_t width = (size_t)1 << (type - NCLCE_U8) % 4;
    /* Starting one byte in makes every wide symbol misaligned. */
    walk->storage = malloc(1 + walk->count * width);
    CHECK(walk->storage);
    for (size_t k = 0; k < walk->count; k++)
        store_symbol(walk->storage + 1 + k * width, width, type >= NCLCE_I8, walk->string[k]);
    CHECK_OK(nclce_new_integers(walk->storage + 1, walk->count, type, 0, &walk->text));
}

static inline int next_handle(handle_walk *walk)
{
    int kind = walk->round / ENGINE_COUNT, engine = walk->round % ENGINE_COUNT;

    CHECK_OK(nclce_free(walk->text));
    free(walk->storage);
    walk->storage = NULL;
    walk->round++;
    check_context[0] = '\0';
    if (kind == KIND_COUNT)
        return 0;

    snprintf(check_context, sizeof check_context, "Text \"%.40s\", kind %d, engine %d.", walk->string, kind, engine);
    if (kind == KIND_COMPARATOR)
        CHECK_OK(nclce_new(walk->string, walk->count, 1, compare_bytes, NULL, &walk->text));
    else if (kind == KIND_INDEXED)
        CHECK_OK(nclce_new_indexed(walk->count, compare_bytes_at, (void *)walk->string, &walk->text));
    else
        open_integers(walk, kind);
    CHECK(walk->text);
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
