/* Counting and listing squares. */
#include "support/handles.h"

static size_t count_squares(nclce_text *text, int squares)
{
    size_t low = UNTOUCHED, high = UNTOUCHED, alone = UNTOUCHED;
    CHECK_OK(nclce_count_squares(text, squares, &low, &high));
    CHECK_OK(nclce_count_squares(text, squares, &alone, NULL));
    CHECK_EQUAL(high, 0);
    CHECK_EQUAL(alone, low);
    return low;
}

static void check_counts(const char *string, size_t all, size_t primitive, size_t distinct)
{
    FOR_EACH_HANDLE(text, string) {
        CHECK_EQUAL(count_squares(text, NCLCE_SQUARES_ALL), all);
        CHECK_EQUAL(count_squares(text, NCLCE_SQUARES_PRIMITIVE), primitive);
    }
    FOR_EACH_ORDERED_HANDLE(text, string) CHECK_EQUAL(count_squares(text, NCLCE_SQUARES_DISTINCT), distinct);
}

/* Fraenkel and Simpson: the Fibonacci word of length F(k) has 2 (F(k-2) - 1) distinct squares. */
static void fibonacci_count(void)
{
    char *word = fibonacci_word(987);
    FOR_EACH_ORDERED_HANDLE(text, word) CHECK_EQUAL(count_squares(text, NCLCE_SQUARES_DISTINCT), 2 * (377 - 1));
    free(word);
}

/* 2^18 equal symbols hold 2^34 squares, which need the high word where size_t has 32 bits. */
static void count_beyond_32_bits(void)
{
    const size_t length = (size_t)1 << 18;
    const uint64_t expected = UINT64_C(1) << 34;
    const int fits = expected == (size_t)expected;
    void *zeros = calloc(length, 1);
    size_t low, high;
    nclce_text *text;

    CHECK_OK(nclce_new_integers(zeros, length, NCLCE_U8, 0, &text));
    CHECK_OK(nclce_count_squares(text, NCLCE_SQUARES_ALL, &low, &high));
    CHECK_EQUAL(low, (size_t)expected);
    CHECK_EQUAL(high, fits ? 0 : expected >> 32);
    CHECK_EQUAL(nclce_count_squares(text, NCLCE_SQUARES_ALL, &low, NULL), fits ? NCLCE_OK : NCLCE_ERROR_OVERFLOW);
    CHECK_OK(nclce_free(text));
    free(zeros);
}

static void each_distinct_square_is_listed_once(void)
{
    const char *string = "ababaabaabbbaa";
    const char *expected[] = {"aa", "bb", "abab", "baba", "abaaba", "baabaa", "aabaab"};

    FOR_EACH_ORDERED_HANDLE(text, string) {
        nclce_span squares[14];
        size_t count;

        CHECK_OK(nclce_distinct_squares(text, squares, COUNT_OF(squares), &count));
        CHECK_EQUAL(count, COUNT_OF(expected));
        for (size_t k = 0; k < count; k++) {
            size_t matches = 0, length = strlen(expected[k]);
            for (const nclce_span *square = squares; square < squares + count; square++)
                matches += square->length == length && strncmp(string + square->start, expected[k], length) == 0;
            CHECK_EQUAL(matches, 1);
        }
    }
}

int main(void)
{
    check_counts("", 0, 0, 0);
    check_counts("abcacb", 0, 0, 0);
    check_counts("aaaaaa", 9, 5, 3);
    check_counts("ababaabaabbbaa", 10, 10, 7);
    fibonacci_count();
    count_beyond_32_bits();
    each_distinct_square_is_listed_once();
    return 0;
}
