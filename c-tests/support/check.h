/* Assertions for the C and C++ tests. Unlike assert(), they survive NDEBUG and print both values. */
#ifndef NCLCE_TESTS_CHECK_H
#define NCLCE_TESTS_CHECK_H

#include <inttypes.h>
#include <nclce.h>
#include <stdio.h>
#include <stdlib.h>

/* Printed with a failure, to tell the rounds of a loop apart. */
static char check_context[128];

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#define CHECK(condition) CHECK_EQUAL(!!(condition), 1)
#define CHECK_OK(call) CHECK_EQUAL(call, NCLCE_OK)
#define CHECK_EQUAL(actual, expected) check_equal((size_t)(actual), (size_t)(expected), #actual, __FILE__, __LINE__)

static inline void check_equal(size_t actual, size_t expected, const char *expression, const char *file, int line)
{
    if (actual != expected) {
        fprintf(stderr, "%s:%d: %s is %" PRIu64 ", not %" PRIu64 ". %s\n", file, line, expression, (uint64_t)actual,
                (uint64_t)expected, check_context);
        exit(EXIT_FAILURE);
    }
}

#endif
