/* Every engine, through every kind of handle, against the definitions. It needs only standard C and
 * little memory, so it also runs on a microcontroller. */
#include "support/oracle.h"

enum { LENGTH = 3000 };

/* Random letters, between repeats whose periods reach every stage of the vector engine. */
static void fill(char *string, size_t letters, size_t longest_period)
{
    for (size_t k = 0; k < LENGTH;) {
        const size_t period = 1 + random_below(longest_period), length = period + random_below(2 * period);
        for (size_t offset = 0; offset < length && k < LENGTH; offset++, k++)
            string[k] = offset < period ? (char)('a' + random_below(letters)) : string[k - period];
    }
}

/* Every other letter becomes the least, so the signs have period 2 where the text has none. */
static void zigzag(char *string, size_t length)
{
    for (size_t k = 0; k < length; k += 2)
        string[k] = 'A';
}

static size_t extension(const char *string, size_t i, size_t j)
{
    size_t length = 0;
    while (i + length < LENGTH && j + length < LENGTH && string[i + length] == string[j + length])
        length++;
    return length;
}

static void check_every_engine(const char *string)
{
    static nclce_run expected[LENGTH], found[LENGTH];
    const nclce_filter all = NCLCE_FILTER_INIT;
    const size_t expected_count = plain_runs(string, 0, LENGTH, &all, expected);

    CHECK(expected_count > 0);
    FOR_EACH_HANDLE_OVER(text, string, LENGTH) {
        size_t count, length;

        CHECK_OK(nclce_runs_into(text, NULL, found, LENGTH, &count));
        check_same_runs(found, count, expected, expected_count);
        for (size_t k = 0; k < count; k++) {
            const size_t i = found[k].start + random_below(found[k].period), j = i + found[k].period;
            CHECK_OK(nclce_query(text, i, j, &length));
            CHECK_EQUAL(length, extension(string, i, j));
        }
    }
}

int main(void)
{
    /* Under a comparator, two letters are ranked, and more get a sketch of signs. */
    static const size_t shapes[][2] = {{2, 4}, {4, 40}, {4, 1200}, {26, 300}};
    char *string = fibonacci_word(LENGTH);

    check_every_engine(string);
    for (size_t k = 0; k < COUNT_OF(shapes); k++) {
        fill(string, shapes[k][0], shapes[k][1]);
        check_every_engine(string);
    }
    /* The sketch leaves first a stretch, and then the whole text, to another engine. */
    zigzag(string, LENGTH / 3);
    check_every_engine(string);
    zigzag(string, LENGTH);
    check_every_engine(string);
    free(string);
    return 0;
}
