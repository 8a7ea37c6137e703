/* The caller's allocator: everything comes from it and goes back to it, and each request may be refused. */
#include "support/heap.h"
#include "support/system.h"

typedef struct {
    gate gate;
    atomic_size_t bytes, peak;
    size_t caller;
    atomic_int used_elsewhere;
} pool;

/* Stands before each block, and leaves it aligned as by malloc and no better. */
typedef struct {
    size_t size;
    pool *owner;
} label;

enum { LABEL_SIZE = 16 };

static void *allocate(size_t size, void *context)
{
    pool *from = context;
    char *block;
    size_t held;

    CHECK(size > 0);
    if (!granted(&from->gate) || !(block = uncounted_malloc(LABEL_SIZE + size)))
        return NULL;
    from->gate.blocks++;
    from->used_elsewhere |= this_thread() != from->caller;
    if ((held = from->bytes += size) > from->peak)
        from->peak = held;
    *(label *)block = (label){size, from};
    return memset(block + LABEL_SIZE, 0xa5, size);
}

static void release(void *block, size_t size, void *context)
{
    pool *to = context;
    label *before;

    CHECK(block);
    before = (label *)((char *)block - LABEL_SIZE);
    CHECK(before->owner == to);
    CHECK_EQUAL(size, before->size);
    to->gate.blocks--;
    to->bytes -= size;
    memset(before, 0x5a, LABEL_SIZE + size);
    uncounted_free(before);
}

static subject open_in(pool *from, const char *word, size_t n, int way)
{
    subject text = open_subject(word, n, way);

    from->caller = this_thread();
    CHECK_OK(nclce_set_allocator(text.text, allocate, release, from));
    return text;
}

/* From the k-th request on, all are refused. The C allocator is never asked instead. */
static void every_function(void)
{
    const size_t n = 600;
    char *word = fibonacci_square(n);
    static pool from;

    FOR_EACH_CASE(way, function) {
        const size_t right = right_answer(function, word, n);
        for (long k = 1, refused = 1; refused; k++) {
            subject text = open_in(&from, word, n, way);
            int status;

            refuse(&heap, 1, 0);
            refuse(&from.gate, k, LONG_MAX);
            status = status_of(function, text);
            refused = relent(&from.gate);
            CHECK_EQUAL(status, refused ? NCLCE_ERROR_NO_MEMORY : NCLCE_OK);
            CHECK_EQUAL(answer_of(function, text), right);
            CHECK_EQUAL(heap.requests, 0);
            close_subject(text);
            CHECK_EQUAL(from.gate.blocks, 0);
        }
    }
    CHECK(from.peak > 0 && !from.used_elsewhere);
    free(word);
}

static pool limited;

static void set_limit(subject text, size_t bytes)
{
    static size_t limit;

    CHECK(limit == 0 || limited.peak <= limit);
    limit = bytes;
    limited.peak = 0;
    CHECK_OK(nclce_set_option(text.text, NCLCE_OPTION_MEMORY_LIMIT, bytes));
}

static void the_memory_limit_bounds_what_it_is_asked_for(void)
{
    const size_t n = 3000;
    char *word = fibonacci_square(n);

    FOR_EACH_CASE(way, function) {
        subject text = open_in(&limited, word, n, way);
        until_it_fits(function, text, right_answer(function, word, n), 1, set_limit);
        close_subject(text);
    }
    free(word);
}

static void on_three_threads(int function)
{
    const size_t n = 300000;
    char *word = fibonacci_square(n);
    const size_t right = right_answer(function, word, n);
    static pool from;
    subject text = open_in(&from, word, n, WAY_INTEGERS);

    enter_case(WAY_INTEGERS, function);
    CHECK_OK(nclce_set_option(text.text, NCLCE_OPTION_THREADS, 3));
    for (long k = 1, refused = 1; refused; k += 1 + k / 2) {
        size_t digest;
        int status;

        refuse(&from.gate, k, k);
        status = call(function, text, &digest);
        refused = relent(&from.gate);
        /* A call may also do without the thread that the block was for. */
        CHECK(status == NCLCE_OK ? digest == right : refused && status == NCLCE_ERROR_NO_MEMORY);
        CHECK_EQUAL(from.gate.blocks, 0);
    }
#ifdef NCLCE_TEST_FREESTANDING
    CHECK(!from.used_elsewhere);
#endif
    close_subject(text);
    free(word);
}

/* They are large enough that the library would otherwise map them itself. */
static void results_outlive_the_handle_and_its_allocator_setting(void)
{
    const size_t n = 2178309; /* F(32) */
    const nclce_span start = {0, 1000};
    char *word = fibonacci_word(n);
    static pool first, second;
    subject text = open_in(&first, word, n, WAY_INTEGERS);
    nclce_run *runs, *loops, *plain;
    nclce_repeat *repeats;
    size_t count;

    CHECK_OK(nclce_runs(text.text, NULL, &runs, &count));
    CHECK_EQUAL(count, 2 * 832040 - 3);
    CHECK(first.gate.blocks == 1 && first.bytes >= count * sizeof *runs);
    CHECK_OK(nclce_set_allocator(text.text, allocate, release, &second));
    CHECK_OK(nclce_fold(text.text, &(nclce_filter){sizeof(nclce_filter), 1000, 0, 0, 0}, &loops, &count));
    CHECK_OK(nclce_repeats(text.text, NULL, &start, 1, &repeats, &count));
    CHECK_OK(nclce_set_allocator(text.text, NULL, NULL, NULL));
    CHECK_OK(nclce_runs_in(text.text, NULL, &start, 1, &plain, &count, NULL));
    close_subject(text);

    CHECK(first.gate.blocks == 1 && second.gate.blocks == 2);
    nclce_runs_free(runs);
    nclce_runs_free(loops);
    nclce_repeats_free(repeats);
    nclce_runs_free(plain);
    CHECK(first.gate.blocks == 0 && second.gate.blocks == 0);
    free(word);
}

static void it_cannot_change_under_tables(void)
{
    static pool from;
    subject text = open_in(&from, "abaababaab", 10, WAY_INTEGERS);
    const size_t right = answer_of(CALL_PERIOD, text);

    CHECK(from.gate.blocks > 0);
    CHECK_EQUAL(nclce_set_allocator(text.text, NULL, NULL, NULL), NCLCE_ERROR_ARGUMENT);
    CHECK_EQUAL(nclce_set_allocator(text.text, allocate, release, &limited), NCLCE_ERROR_ARGUMENT);
    CHECK_EQUAL(answer_of(CALL_PERIOD, text), right);
    close_subject(text);
    CHECK_EQUAL(from.gate.blocks, 0);

    text = open_subject("abab", 4, WAY_INTEGERS);
    CHECK_EQUAL(nclce_set_allocator(text.text, allocate, NULL, &from), NCLCE_ERROR_NULL);
    CHECK_EQUAL(nclce_set_allocator(text.text, NULL, release, &from), NCLCE_ERROR_NULL);
    close_subject(text);
}

int main(void)
{
    watch_the_heap();
    every_function();
    the_memory_limit_bounds_what_it_is_asked_for();
    for (int function = 0; function < CALL_RUNS_EACH; function++)
        on_three_threads(function);
    results_outlive_the_handle_and_its_allocator_setting();
    it_cannot_change_under_tables();
    return 0;
}
