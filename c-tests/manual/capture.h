/* Catches what the manual's examples print, to compare it with what the manual says they print. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char captured[4096];

__attribute__((format(printf, 1, 2))) static void capture(const char *format, ...)
{
    size_t used = strlen(captured);
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(captured + used, sizeof captured - used, format, arguments);
    va_end(arguments);
}

static void check_example(void (*example)(void), int line, const char *expected)
{
    captured[0] = '\0';
    example();
    if (strcmp(captured, expected) != 0) {
        fprintf(stderr, "Line %d of the manual promises\n%sbut the example prints\n%s", line, expected, captured);
        exit(EXIT_FAILURE);
    }
}

#undef printf
#define printf capture
