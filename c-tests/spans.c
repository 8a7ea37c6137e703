/* Many sequences in one text: each span has the runs that it would have alone. */
#include "support/oracle.h"

/* Spans of up to `longest` symbols. Some are empty, some touch, and some leave gaps. */
static size_t random_spans(size_t n, size_t longest, nclce_span *spans, size_t capacity)
{
    size_t count = 0;

    for (size_t at = random_below(2); count < capacity && at <= n; count++) {
        const size_t wanted = random_below(8) ? random_below(longest + 1) : 0;
        spans[count] = (nclce_span){at, wanted < n - at ? wanted : n - at};
        at += spans[count].length + (random_below(3) ? 0 : random_below(4));
    }
    return count;
}

static void against_the_oracle(size_t n, size_t longest, int kinds, size_t threads)
{
    const nclce_filter filter = random_filter();
    char *word = random_repeats(n, 2 + random_below(2));
    nclce_span *spans = malloc((n + 1) * sizeof *spans);
    nclce_run *expected = malloc((n + 1) * sizeof *expected);
    size_t *bounds = calloc(n + 2, sizeof *bounds), *first = malloc((n + 3) * sizeof *first), span_count;

    CHECK(spans && expected && bounds && first);
    span_count = random_spans(n, longest, spans, n + 1);
    for (size_t k = 0; k < span_count; k++)
        bounds[k + 1] = bounds[k] + plain_runs(word, spans[k].start, spans[k].start + spans[k].length, &filter, expected + bounds[k]);

    FOR_EACH_HANDLE_OF(kinds, text, word, n) {
        nclce_run *runs;
        size_t count;

        memset(first, 0xff, (n + 3) * sizeof *first);
        CHECK_OK(nclce_set_option(text, NCLCE_OPTION_THREADS, threads));
        CHECK_OK(nclce_runs_in(text, &filter, spans, span_count, &runs, &count, first));
        CHECK_EQUAL(runs == NULL, count == 0);
        check_same_runs(runs, count, expected, bounds[span_count]);
        CHECK(memcmp(first, bounds, (span_count + 1) * sizeof *first) == 0);
        CHECK_EQUAL(first[span_count + 1], UNTOUCHED);
        nclce_runs_free(runs);
    }
    free(word), free(spans), free(expected), free(bounds), free(first);
}

static void a_run_ends_with_its_span(void)
{
    const nclce_span halves[] = {{0, 3}, {3, 5}};

    FOR_EACH_HANDLE(text, "aaaababa") {
        nclce_run *runs;
        size_t count, first = UNTOUCHED;

        CHECK_OK(nclce_runs_in(text, NULL, halves, 2, &runs, &count, NULL));
        CHECK_ARRAY(runs, count, 0, 3, 1, 3, 5, 2);
        nclce_runs_free(runs);

        /* No spans are no text, and not the whole of it. */
        CHECK_OK(nclce_runs_in(text, NULL, NULL, 0, &runs, &count, &first));
        CHECK(!runs && count == 0 && first == 0);
    }
}

int main(void)
{
    a_run_ends_with_its_span();
    for (size_t n = 0; n < 300; n += 1 + n / 16)
        against_the_oracle(n, 1 + random_below(n + 1), KIND_COUNT, 1);
    against_the_oracle(12000, 5000, KIND_COUNT, 1);
    against_the_oracle(250000, 8, NCLCE_U16, 3);
    against_the_oracle(250000, 150, NCLCE_U16, 3);
    return 0;
}
