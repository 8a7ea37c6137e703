/* The memory limit, and the system's own limit on the address space, as `ulimit -v` sets it. */
#include "support/functions.h"
#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#define KIB ((size_t)1024)

/* Doubles the limit until the call succeeds, on one handle. Returns the number of failures. */
static size_t until_it_fits(int function, subject text, size_t right, size_t bytes, void (*set)(subject, size_t))
{
    for (size_t failures = 0;; failures++, bytes *= 2) {
        size_t digest;
        int status;

        set(text, bytes);
        status = call(function, text, &digest);
        set(text, 0);
        if (status != NCLCE_ERROR_NO_MEMORY) {
            CHECK_OK(status);
            CHECK_EQUAL(digest, right);
            return failures;
        }
    }
}

static void set_memory_limit(subject text, size_t bytes)
{
    CHECK_OK(nclce_set_option(text.text, NCLCE_OPTION_MEMORY_LIMIT, bytes));
}

static void under_the_memory_limit(void)
{
    const size_t n = 600;
    char *word = fibonacci_square(n);

    FOR_EACH_CASE(engine, function) {
        subject text = open_subject(word, n, engine, compare_bytes, NULL);
        CHECK(until_it_fits(function, text, right_answer(function, word, n), 1, set_memory_limit) > 0);
        close_subject(text);
    }
    free(word);
}

/* Any of the threads may be the one that is refused. */
static void under_the_memory_limit_on_three_threads(void)
{
    const size_t n = 300000;
    char *word = fibonacci_square(n);
    subject text = open_subject(word, n, NCLCE_ENGINE_AUTO, NULL, NULL);

    CHECK_OK(nclce_set_option(text.text, NCLCE_OPTION_THREADS, 3));
    CHECK(until_it_fits(CALL_RUNS, text, right_answer(CALL_RUNS, word, n), KIB, set_memory_limit) > 8);
    close_subject(text);
    free(word);
}

static void a_private_copy_and_an_allocated_result_count(void)
{
    const size_t n = 20 * KIB;
    const nclce_filter few_runs = {sizeof few_runs, 5, 5, 0, 0};
    char *word = fibonacci_word(n);
    size_t count;
    nclce_run *runs;

    for (int flags = 0; flags <= NCLCE_COPY; flags++) {
        nclce_text *text;
        subject whole;

        CHECK_OK(nclce_new_integers(word, n, NCLCE_U8, flags, &text));
        whole = subject_of(text, n, NCLCE_ENGINE_AUTO);
        set_memory_limit(whole, n - 1);
        CHECK_EQUAL(nclce_runs_into(text, &few_runs, whole.room, n, &count), flags ? NCLCE_ERROR_NO_MEMORY : NCLCE_OK);
        CHECK_EQUAL(nclce_runs(text, &few_runs, &runs, &count), NCLCE_ERROR_NO_MEMORY);
        close_subject(whole);
    }
    free(word);
}

static struct rlimit original;

/* Lets the address space grow by so many bytes, or lifts the limit. */
static void set_headroom(subject text, size_t bytes)
{
    struct rlimit limit = original;
    unsigned long pages;
    FILE *sizes;

    (void)text;
    if (bytes > 0) {
        CHECK((sizes = fopen("/proc/self/statm", "r")) && fscanf(sizes, "%lu", &pages) == 1);
        fclose(sizes);
        limit.rlim_cur = pages * (size_t)sysconf(_SC_PAGESIZE) + bytes;
    }
    CHECK_EQUAL(setrlimit(RLIMIT_AS, &limit), 0);
}

/* Emulators ignore the limit, and Valgrind would be the first to hit it. */
static int can_limit_the_address_space(void)
{
    const subject none = {NULL, 0, NULL};
    const char *preloaded = getenv("LD_PRELOAD");
    void *volatile block;

    if (SANITIZED || (preloaded && strstr(preloaded, "vgpreload")) || access("/proc/self/statm", R_OK) != 0)
        return 0;
    CHECK_EQUAL(getrlimit(RLIMIT_AS, &original), 0);
    set_headroom(none, 1024 * KIB);
    block = malloc(64 * 1024 * KIB);
    set_headroom(none, 0);
    if (!block)
        return 1;
    free(block);
    return 0;
}

static void under_a_small_address_space(void)
{
    const size_t n = 40000;
    char *word = fibonacci_square(n);
    size_t failures = 0;

    FOR_EACH_CASE(engine, function) {
        subject text = open_subject(word, n, engine, compare_bytes, NULL);
        failures += until_it_fits(function, text, right_answer(function, word, n), 64 * KIB, set_headroom);
        close_subject(text);
    }
    CHECK(failures > CALL_COUNT);
    free(word);
}

static void constructors_under_a_small_address_space(void)
{
    const subject none = {NULL, 0, NULL};
    const size_t n = 4096 * KIB;
    const nclce_filter filter = {sizeof filter, 0, n, 0, 0};
    char *zeros = calloc(n, 1);
    nclce_watcher *watcher;
    nclce_text *text;

    CHECK(zeros);
    for (int limited = 1; limited >= 0; limited--) {
        const int status = limited ? NCLCE_ERROR_NO_MEMORY : NCLCE_OK;

        set_headroom(none, limited ? n / 4 : 0);
        CHECK_EQUAL(nclce_new_integers(zeros, n, NCLCE_U8, NCLCE_COPY, &text), status);
        CHECK_EQUAL(nclce_watcher_new(NCLCE_U8, &filter, &watcher), status);
        CHECK_OK(nclce_free(text));
        CHECK_OK(nclce_watcher_free(watcher));
    }
    free(zeros);
}

static void *idle(void *nothing)
{
    return nothing;
}

/* No thread has run yet, so the C library has no stack to recycle, and there is no room for one. */
static void threads_that_cannot_start(void)
{
    const size_t n = 400000;
    char *word = calloc(n, 1);
    subject text;
    size_t right;
    pthread_t thread;

    CHECK(word);
    word[n / 3] = 1;
    text = open_subject(word, n, NCLCE_ENGINE_AUTO, NULL, NULL);
    right = answer_of(CALL_RUNS, text);
    CHECK_OK(nclce_set_option(text.text, NCLCE_OPTION_THREADS, 4));
    set_headroom(text, 1024 * KIB);
    if (pthread_create(&thread, NULL, idle, NULL) == 0) {
        puts("skipped: thread stacks are too small here to be refused");
        pthread_join(thread, NULL);
    }
    CHECK_EQUAL(answer_of(CALL_RUNS, text), right);
    set_headroom(text, 0);
    close_subject(text);
    free(word);
}

int main(void)
{
    const int can_limit = can_limit_the_address_space();

#ifdef __GLIBC__
    /* Freed blocks go back to the system at once, or they would add to the headroom. */
    mallopt(M_MMAP_THRESHOLD, 16 * KIB);
#endif
    under_the_memory_limit();
    a_private_copy_and_an_allocated_result_count();
    if (can_limit) {
        threads_that_cannot_start();
        constructors_under_a_small_address_space();
        under_a_small_address_space();
    } else {
        puts("skipped: the address space cannot be limited here");
    }
    under_the_memory_limit_on_three_threads();
    return can_limit ? 0 : 77;
}
