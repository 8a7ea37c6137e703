/* What the library leaves alone in its host: a thread's cancellation, and the heap's page size. */
#include "support/functions.h"
#include "support/system.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

/* Windows has no pthread_cancel, and the freestanding build knows nothing of threads. */
#if !defined(_WIN32) && !defined(NCLCE_TEST_FREESTANDING)
static int cancellable_comparator(const void *a, const void *b, void *context)
{
    pthread_testcancel();
    return compare_bytes(a, b, context);
}

static int cancellable_visitor(const nclce_run *runs, size_t count, void *context)
{
    (void)runs, (void)count, (void)context;
    pthread_testcancel();
    return 0;
}

static void cancellable_progress(size_t done, size_t total, void *context)
{
    (void)done, (void)total, (void)context;
    pthread_testcancel();
}

static void *cancellable_allocate(size_t size, void *context)
{
    (void)context;
    pthread_testcancel();
    return malloc(size);
}

static void cancellable_release(void *block, size_t size, void *context)
{
    (void)size, (void)context;
    pthread_testcancel();
    free(block);
}

typedef struct {
    subject text;
    int function, finished;
    size_t digest;
} job;

/* With a request pending, the first cancellation point ends the thread. None may lie inside the library. */
static void *work_while_cancelled(void *context)
{
    job *given = context;

    CHECK_EQUAL(pthread_cancel(pthread_self()), 0);
    given->digest = answer_of(given->function, given->text);
    CHECK_OK(nclce_runs_each(given->text.text, NULL, cancellable_visitor, NULL));
    close_subject(given->text);
    given->finished = 1;
    pthread_testcancel();
    return NULL;
}

static void check_cancelled_afterwards(int function, subject text, size_t right)
{
    job given = {text, function, 0, 0};
    pthread_t worker;
    void *result;

    CHECK_EQUAL(pthread_create(&worker, NULL, work_while_cancelled, &given), 0);
    CHECK_EQUAL(pthread_join(worker, &result), 0);
    CHECK(result == PTHREAD_CANCELED && given.finished);
    CHECK_EQUAL(given.digest, right);
}

/* One kind of callback at a time, since each has to hold back the request by itself. */
static void pthread_cancel_inside_a_callback(void)
{
    const size_t n = 300;
    char *word = fibonacci_square(n);

    FOR_EACH_CASE(way, function) {
        const size_t right = right_answer(function, word, n);
        subject text = open_compared(word, n, way, cancellable_comparator, NULL);

        check_cancelled_afterwards(function, text, right);
        text = open_subject(word, n, way);
        CHECK_OK(nclce_set_progress(text.text, cancellable_progress, NULL));
        check_cancelled_afterwards(function, text, right);
        text = open_subject(word, n, way);
        CHECK_OK(nclce_set_allocator(text.text, cancellable_allocate, cancellable_release, NULL));
        check_cancelled_afterwards(function, text, right);
    }
    free(word);
}

static void pthread_cancel_while_waiting_for_threads(void)
{
    const size_t n = 600000;
    char *word = fibonacci_square(n);

    for (int function = 0; function < CALL_RUNS_EACH && enter_case(WAY_INTEGERS, function); function++) {
        subject text = open_subject(word, n, WAY_INTEGERS);
        CHECK_OK(nclce_set_option(text.text, NCLCE_OPTION_THREADS, 2));
        check_cancelled_afterwards(function, text, right_answer(function, word, n));
    }
    free(word);
}
#endif

/* The kilobytes of the address space that are advised to take huge pages. 0 where the system does not tell. */
static unsigned long advised(void)
{
    FILE *mappings = fopen("/proc/self/smaps", "r");
    unsigned long total = 0, size = 0;
    char line[512];

    if (!mappings)
        return 0;
    while (fgets(line, sizeof line, mappings))
        if (sscanf(line, "Size: %lu", &size) != 1 && strncmp(line, "VmFlags:", 8) == 0 && strstr(line, " hg"))
            total += size;
    fclose(mappings);
    return total;
}

static void no_advice_stays(void)
{
    const size_t n = 4096 * KIB;
    const int functions[] = {CALL_RUNS, CALL_LYNDON_ARRAY, CALL_LOCAL_PERIODS};
    const unsigned long before = advised();
    char *word = fibonacci_word(n);
    subject text;

#ifdef __GLIBC__
    /* Large blocks come from the heap and stay in it, as they do in a program that has run for a while. */
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, -1);
#endif
    text = open_subject(word, n, WAY_INTEGERS);
    for (size_t k = 0; k < COUNT_OF(functions); k++)
        CHECK_OK(status_of(functions[k], text));
    close_subject(text);
    free(word);
    CHECK_EQUAL(advised(), before);
}

int main(void)
{
#if !defined(_WIN32) && !defined(NCLCE_TEST_FREESTANDING)
    pthread_cancel_inside_a_callback();
    pthread_cancel_while_waiting_for_threads();
#endif
    no_advice_stays();
    return 0;
}
