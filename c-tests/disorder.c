/* The mistakes that C comparators make: each call ends, and passes only symbols of the array. */
#include "support/functions.h"
#include <limits.h>
#include <math.h>

#define N 400
/* Far below the N * N / 2 pairs. */
#define MOST_CALLS (60 * N)

enum { RANDOM, ALWAYS_EQUAL, ALWAYS_INT_MIN, NAN_IS_EQUAL, NAN_IS_LESS, TRUNCATED, BOOLEAN, CYCLE, MISTAKE_COUNT };

static double symbols[N];
static size_t calls;

static double symbol_at(const void *pointer)
{
    uintptr_t offset = (uintptr_t)pointer - (uintptr_t)symbols;
    CHECK(offset < sizeof symbols && offset % sizeof(double) == 0);
    return *(const double *)pointer;
}

static int compare(const void *a, const void *b, void *mistake)
{
    const int signs[] = {INT_MIN, 0, INT_MAX};
    double x = symbol_at(a), y = symbol_at(b);

    CHECK(++calls < MOST_CALLS);
    switch (*(int *)mistake) {
    case RANDOM:
        return signs[rand() % 3];
    case ALWAYS_EQUAL:
        return 0;
    case ALWAYS_INT_MIN:
        return INT_MIN;
    case NAN_IS_EQUAL:
        return (x > y) - (x < y);
    case NAN_IS_LESS:
        return x == y ? 0 : x > y ? 1 : -1;
    case TRUNCATED:
        return isnan(x - y) ? INT_MIN : (int)((x - y) * 0.6);
    case BOOLEAN:
        return x > y;
    default:
        return isnan(x - y) ? 0 : signs[(int)(x - y + 4) % 3];
    }
}

int main(void)
{
    for (int mistake = 0; mistake < MISTAKE_COUNT; mistake++) {
        for (size_t k = 0; k < N; k++)
            symbols[k] = rand() % 5 == 0 ? NAN : (double)(rand() % 3);
        FOR_EACH_CASE(engine, function) {
            nclce_text *text;
            subject whole;
            int status;

            CHECK_OK(nclce_new(symbols, N, sizeof(double), compare, &mistake, &text));
            whole = subject_of(text, N, engine);
            calls = 0;
            status = status_of(function, whole);
            if (status != NCLCE_ERROR_ARGUMENT)
                CHECK_OK(status);
            close_subject(whole);
        }
    }
    return 0;
}
