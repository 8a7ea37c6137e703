/* Catches what the manual's examples print, to compare it with what the manual says they print. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef __cplusplus
#include <iostream>
#include <sstream>
#endif

static char captured[4096];

#ifdef __MINGW_PRINTF_FORMAT
__attribute__((format(__MINGW_PRINTF_FORMAT, 1, 2)))
#else
__attribute__((format(printf, 1, 2)))
#endif
static void capture(const char *format, ...)
{
    size_t used = strlen(captured);
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(captured + used, sizeof captured - used, format, arguments);
    va_end(arguments);
}

static void check_example(void (*example)(void), const char *place, const char *expected)
{
    captured[0] = '\0';
#ifdef __cplusplus
    std::ostringstream stream;
    std::streambuf *const terminal = std::cout.rdbuf(stream.rdbuf());
    example();
    std::cout.rdbuf(terminal);
    capture("%s", stream.str().c_str());
#else
    example();
#endif
    if (strcmp(captured, expected) != 0) {
        fprintf(stderr, "%s promises\n%sbut the example prints\n%s", place, expected, captured);
        exit(EXIT_FAILURE);
    }
}

#undef printf
#define printf capture
