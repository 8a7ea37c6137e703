/* Under Callgrind: the instructions of each call without and with a receiver of progress, for progress.awk. */
#include "long_texts.h"
#include <valgrind/callgrind.h>

static void remember(size_t done, size_t total, void *share)
{
    *(double *)share = (double)done / (double)total;
}

static void count_call(size_t route, int function, const char *bytes, size_t n, nclce_progress_fn progress)
{
    subject text = open_route(route, bytes, n);
    double share = 1;
    char name[64];

    snprintf(name, sizeof name, "%s %s %s", routes[route].name, function_names[function], progress ? "with" : "without");
    CHECK_OK(nclce_set_progress(text.text, progress, &share));
    CALLGRIND_ZERO_STATS;
    CHECK_OK(status_of(function, text));
    CALLGRIND_DUMP_STATS_AT(name);
    CHECK(share == 1);
    close_route(text);
}

int main(void)
{
    const size_t n = 100000;
    char *bytes = dna_square(n);

    for (size_t route = 0; route < COUNT_OF(routes); route++)
        for (int function = 0; function < CALL_COUNT; function++) {
            if (!supports(routes[route].kind, function))
                continue;
            count_call(route, function, bytes, n, NULL);
            count_call(route, function, bytes, n, remember);
        }
    free(bytes);
    return 0;
}
