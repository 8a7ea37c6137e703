/* Refuses each request to the C allocator in turn: also those of other threads, and of the C library. */
#include "support/functions.h"
#include <errno.h>
#include <stdatomic.h>

static atomic_long requests, blocks;
/* The requests from the first of these to the last are refused. They count from 1. */
static long first_refused, last_refused;

#if defined(__GLIBC__) && !SANITIZED
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
void __libc_free(void *block);

static int granted(void)
{
    long number = ++requests;
    if (number < first_refused || number > last_refused)
        return 1;
    errno = ENOMEM;
    return 0;
}

static void *counted(void *block)
{
    blocks += block != NULL;
    return block;
}

void *malloc(size_t size)
{
    return granted() ? counted(__libc_malloc(size)) : NULL;
}

void *calloc(size_t count, size_t size)
{
    return granted() ? counted(__libc_calloc(count, size)) : NULL;
}

void *realloc(void *block, size_t size)
{
    return !block ? malloc(size) : granted() ? __libc_realloc(block, size) : NULL;
}

void free(void *block)
{
    blocks -= block != NULL;
    __libc_free(block);
}
#endif

static void refuse(long first, long last)
{
    requests = 0;
    first_refused = first;
    last_refused = last;
}

/* Ends the refusals, and says whether there was one. */
static int relent(void)
{
    int refused = requests >= first_refused;
    refuse(0, 0);
    return refused;
}

static int make_handle(int kind, nclce_text **text)
{
    static char string[] = "banana";
    return kind == 0   ? nclce_new(string, 6, 1, compare_bytes, NULL, text)
           : kind == 1 ? nclce_new_indexed(6, compare_bytes_at, string, text)
                       : nclce_new_integers(string, 6, NCLCE_U8, kind == 2 ? 0 : NCLCE_COPY, text);
}

static void constructors(void)
{
    const nclce_filter filter = {sizeof filter, 0, 5000, 0, 0};
    const long before = blocks;

    for (int kind = 0; kind <= 4; kind++)
        for (long k = 1, refused = 1; refused; k++) {
            nclce_text *text = NULL;
            nclce_watcher *watcher = NULL;
            int status;

            refuse(k, k);
            status = kind < 4 ? make_handle(kind, &text) : nclce_watcher_new(NCLCE_U32, &filter, &watcher);
            refused = relent();
            CHECK_EQUAL(status, refused ? NCLCE_ERROR_NO_MEMORY : NCLCE_OK);
            CHECK_EQUAL(!text && !watcher, refused);
            CHECK_OK(nclce_free(text));
            CHECK_OK(nclce_watcher_free(watcher));
            CHECK_EQUAL(blocks, before);
        }
}

static void a_watcher_asks_for_nothing_more(void)
{
    const size_t n = 20000;
    const nclce_filter filter = {sizeof filter, 0, 5000, 0, 0};
    char *word = fibonacci_word(n);
    nclce_watcher *watcher;
    nclce_run run;

    CHECK_OK(nclce_watcher_new(NCLCE_U8, &filter, &watcher));
    refuse(1, 1L << 30);
    for (size_t length = 0, taken; length < n; length += taken)
        CHECK_OK(nclce_watcher_push(watcher, word + length, n - length, &taken, &run));
    CHECK_OK(nclce_watcher_reset(watcher));
    CHECK_OK(nclce_watcher_free(watcher));
    CHECK(!relent());
    free(word);
}

/* From the k-th request on, all are refused: so the way out of a call must need no memory either. */
static void every_function(nclce_compare_fn compare)
{
    const size_t n = 600;
    char *word = fibonacci_square(n);
    const long before = blocks;

    FOR_EACH_CASE(engine, function) {
        const size_t right = right_answer(function, word, n);
        for (long k = 1, refused = 1; refused; k++) {
            subject text = open_subject(word, n, engine, compare, NULL);
            int status;

            refuse(k, 1L << 30);
            status = status_of(function, text);
            refused = relent();
            CHECK_EQUAL(status, refused ? NCLCE_ERROR_NO_MEMORY : NCLCE_OK);
            CHECK_EQUAL(answer_of(function, text), right);
            close_subject(text);
            CHECK_EQUAL(blocks, before);
        }
    }
    free(word);
}

/* A refusal may also hit the start of a thread, and then the call succeeds without that thread. */
static void on_three_threads(void)
{
    const size_t n = 300000;
    char *word = fibonacci_square(n);
    subject text = open_subject(word, n, NCLCE_ENGINE_AUTO, NULL, NULL);
    const size_t right = answer_of(CALL_RUNS, text);
    long failures = 0, before = 0;

    CHECK_OK(nclce_set_option(text.text, NCLCE_OPTION_THREADS, 3));
    /* The C library keeps blocks for the stacks that it recycles, so leaks count in the second round. */
    for (int round = 0; round < 2; round++) {
        before = blocks;
        for (long k = 1, refused = 1; refused; k += 1 + k / 8) {
            size_t digest;
            int status;

            refuse(k, k);
            status = call(CALL_RUNS, text, &digest);
            refused = relent();
            CHECK(status == NCLCE_OK ? digest == right : refused && status == NCLCE_ERROR_NO_MEMORY);
            failures += status != NCLCE_OK;
        }
    }
    CHECK(failures > 0);
    CHECK_EQUAL(blocks, before);
    close_subject(text);
    free(word);
}

int main(void)
{
    nclce_text *text;

    CHECK_OK(make_handle(0, &text));
    CHECK_OK(nclce_free(text));
    if (requests == 0) {
        puts("skipped: the C allocator cannot be replaced here");
        return 77;
    }
    constructors();
    a_watcher_asks_for_nothing_more();
    every_function(NULL);
    every_function(compare_bytes);
    on_three_threads();
    return 0;
}
