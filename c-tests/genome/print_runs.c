/* Usage: print_runs vector|paper|microsatellites < bases
 * Prints start, end and period of each run. */
#include "support/handles.h"
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

enum { MOST_BASES = 1 << 23 };

int main(int argc, char **argv)
{
    static char bases[MOST_BASES];
    size_t length = fread(bases, 1, sizeof bases, stdin), count;
    nclce_filter filter = NCLCE_FILTER_INIT;
    nclce_text *text;
    nclce_run *runs;

#ifdef _WIN32
    /* The list is known by its checksum, so lines must end as they do elsewhere. */
    _setmode(_fileno(stdout), _O_BINARY);
#endif
    CHECK(argc == 2 && feof(stdin));
    if (strcmp(argv[1], "paper") == 0) {
        CHECK_OK(nclce_new(bases, length, 1, compare_bytes, NULL, &text));
        CHECK_OK(nclce_set_option(text, NCLCE_OPTION_ENGINE, NCLCE_ENGINE_PAPER));
    } else {
        CHECK_OK(nclce_new_integers(bases, length, NCLCE_U8, 0, &text));
    }
    if (strcmp(argv[1], "microsatellites") == 0) {
        filter.max_period = 6;
        filter.min_length = 12;
    }

    CHECK_OK(nclce_runs(text, &filter, &runs, &count));
    for (size_t k = 0; k < count; k++)
        printf("%zu\t%zu\t%zu\n", runs[k].start, runs[k].start + runs[k].length, runs[k].period);
    nclce_runs_free(runs);
    return nclce_free(text);
}
