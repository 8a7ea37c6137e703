/* Every engine, through every kind of handle, against the definitions. It needs only standard C and
 * little memory, so it also runs on a microcontroller. */
#include "support/handles.h"

enum { LENGTH = 3000 };

static size_t random_below(size_t bound)
{
    static uint32_t state = 1;
    state = state * 1664525 + 1013904223;
    return (state >> 8) % bound;
}

/* Random letters, between repeats whose periods reach every stage of the vector engine. */
static void fill(char *string, size_t letters, size_t longest_period)
{
    for (size_t k = 0; k < LENGTH;) {
        const size_t period = 1 + random_below(longest_period), length = period + random_below(2 * period);
        for (size_t offset = 0; offset < length && k < LENGTH; offset++, k++)
            string[k] = offset < period ? (char)('a' + random_below(letters)) : string[k - period];
    }
}

static size_t extension(const char *string, size_t i, size_t j)
{
    size_t length = 0;
    while (i + length < LENGTH && j + length < LENGTH && string[i + length] == string[j + length])
        length++;
    return length;
}

/* In the library's order. A multiple of a run's period gives the same stretch again, and is left out. */
static size_t runs_by_definition(const char *string, nclce_run *runs)
{
    size_t count = 0;

    for (size_t start = 0; start < LENGTH; start++)
        for (size_t period = 1, longest = 0; start + 2 * period <= LENGTH; period++) {
            size_t length;
            if (start > 0 && string[start - 1] == string[start - 1 + period])
                continue;
            length = period + extension(string, start, start + period);
            if (length >= 2 * period && length > longest)
                runs[count++] = (nclce_run){start, longest = length, period};
        }
    return count;
}

static void check_every_engine(const char *string)
{
    static nclce_run expected[LENGTH], found[LENGTH];
    const size_t expected_count = runs_by_definition(string, expected);

    CHECK(expected_count > 0);
    FOR_EACH_HANDLE_OVER(text, string, LENGTH) {
        size_t count, length;

        CHECK_OK(nclce_runs_into(text, NULL, found, LENGTH, &count));
        CHECK_EQUAL(count, expected_count);
        CHECK(memcmp(found, expected, count * sizeof *found) == 0);
        for (size_t k = 0; k < count; k++) {
            const size_t i = found[k].start + random_below(found[k].period), j = i + found[k].period;
            CHECK_OK(nclce_query(text, i, j, &length));
            CHECK_EQUAL(length, extension(string, i, j));
        }
    }
}

int main(void)
{
    static const size_t shapes[][2] = {{2, 4}, {4, 40}, {26, 300}, {4, 1200}};
    char *string = fibonacci_word(LENGTH);

    check_every_engine(string);
    for (size_t k = 0; k < COUNT_OF(shapes); k++) {
        fill(string, shapes[k][0], shapes[k][1]);
        check_every_engine(string);
    }
    free(string);
    return 0;
}
