/* Constructors, options, messages and the version. */
#include "support/handles.h"
#include <ctype.h>
#include <limits.h>

typedef struct {
    int pitch;
    double seconds;
    const char *label; /* Not compared: equal notes differ in their bytes. */
} note;

typedef struct {
    const note *first, *end;
    size_t calls;
} melody;

static int compare_notes(const void *a, const void *b, void *context)
{
    const note *x = a, *y = b;
    melody *whole = context;

    whole->calls++;
    CHECK(whole->first <= x && x < whole->end && whole->first <= y && y < whole->end);
    if (x->pitch != y->pitch)
        return x->pitch < y->pitch ? INT_MIN : INT_MAX; /* Only the sign counts. */
    return (x->seconds > y->seconds) - (x->seconds < y->seconds);
}

static void struct_alphabet(size_t engine)
{
    const note notes[] = {{60, 1, "one"},  {62, 1, "two"}, {64, 2, "three"}, {60, 1, "four"},
                          {62, 1, "five"}, {64, 2, "six"}, {64, 1, "seven"}, {64, 1, "eight"}};
    melody whole = {notes, notes + COUNT_OF(notes), 0};
    nclce_text *text;

    CHECK_OK(nclce_new(notes, COUNT_OF(notes), sizeof(note), compare_notes, &whole, &text));
    CHECK_OK(nclce_set_option(text, NCLCE_OPTION_ENGINE, engine));
    CHECK_EQUAL(whole.calls, 0);
    CHECK_RUNS(text, NULL, 0, 6, 3, 6, 2, 1);
    CHECK(whole.calls >= COUNT_OF(notes) - 1);
    CHECK_OK(nclce_free(text));
}

static int compare_without_case(const void *a, const void *b, void *context)
{
    (void)context;
    return tolower(*(const unsigned char *)a) - tolower(*(const unsigned char *)b);
}

static void case_insensitive_comparator(size_t engine)
{
    nclce_text *text;
    size_t length, ends[10], count;

    CHECK_OK(nclce_new("xaBAbaBcCy", 10, 1, compare_without_case, NULL, &text));
    CHECK_OK(nclce_set_option(text, NCLCE_OPTION_ENGINE, engine));
    CHECK_RUNS(text, NULL, 1, 6, 2, 7, 2, 1);
    CHECK_OK(nclce_query(text, 1, 3, &length));
    CHECK_EQUAL(length, 4);
    CHECK_OK(nclce_lyndon_factors(text, NCLCE_ASCENDING, ends, COUNT_OF(ends), &count));
    CHECK_ARRAY(ends, count, 1, 10);
    CHECK_OK(nclce_free(text));
}

static int compare_residues(size_t i, size_t j, void *modulus)
{
    return (int)(i % *(size_t *)modulus) - (int)(j % *(size_t *)modulus);
}

static void symbols_that_are_never_stored(size_t engine)
{
    size_t modulus = 7;
    nclce_text *text;

    CHECK_OK(nclce_new_indexed(1000, compare_residues, &modulus, &text));
    CHECK_OK(nclce_set_option(text, NCLCE_OPTION_ENGINE, engine));
    CHECK_RUNS(text, NULL, 0, 1000, 7);
    CHECK_OK(nclce_free(text));
}

static void wide_and_negative_integers(size_t engine)
{
    const int64_t symbols[] = {-1, INT64_C(1) << 40, -1, INT64_C(1) << 40, 0, 0};
    nclce_text *text;

    CHECK_OK(nclce_new_integers(symbols, COUNT_OF(symbols), NCLCE_I64, 0, &text));
    CHECK_OK(nclce_set_option(text, NCLCE_OPTION_ENGINE, engine));
    CHECK_RUNS(text, NULL, 0, 4, 2, 4, 2, 1);
    CHECK_OK(nclce_free(text));
}

static void a_copy_is_private(void)
{
    uint32_t symbols[] = {7, 8, 9, 7, 8, 9, 7, 8, 9, 7};
    nclce_text *text;

    CHECK_OK(nclce_new_integers(symbols, COUNT_OF(symbols), NCLCE_U32, NCLCE_COPY, &text));
    memset(symbols, 0, sizeof symbols);
    CHECK_RUNS(text, NULL, 0, 10, 3);
    CHECK_OK(nclce_free(text));
}

static void null_is_an_empty_text(void)
{
    nclce_text *text;

    CHECK_OK(nclce_new_integers(NULL, 0, NCLCE_U8, 0, &text));
    CHECK_EQUAL(count_runs(text, NULL), 0);
    CHECK_OK(nclce_free(text));

    CHECK_OK(nclce_new(NULL, 0, 1, compare_bytes, NULL, &text));
    CHECK_EQUAL(count_runs(text, NULL), 0);
    CHECK_OK(nclce_free(text));

    CHECK_EQUAL(nclce_new_integers(NULL, 3, NCLCE_U8, 0, &text), NCLCE_ERROR_NULL);
    CHECK(text == NULL);
    CHECK_OK(nclce_free(NULL));
}

static void every_status_has_its_own_message(void)
{
    for (int status = NCLCE_OK; status <= NCLCE_ERROR_INTERNAL; status++) {
        CHECK(strlen(nclce_status_message(status)) > 0);
        for (int other = -1; other < status; other++)
            CHECK(strcmp(nclce_status_message(status), nclce_status_message(other)) != 0);
    }
}

int main(void)
{
    for (size_t engine = 0; engine < ENGINE_COUNT; engine++) {
        snprintf(check_context, sizeof check_context, "Engine %d.", (int)engine);
        struct_alphabet(engine);
        case_insensitive_comparator(engine);
        symbols_that_are_never_stored(engine);
        wide_and_negative_integers(engine);
    }
    a_copy_is_private();
    null_is_an_empty_text();
    every_status_has_its_own_message();
    CHECK_EQUAL(nclce_version(), NCLCE_VERSION_NUMBER);
    CHECK_EQUAL(nclce_version(), PROJECT_VERSION_NUMBER);
    return 0;
}
