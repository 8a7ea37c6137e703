/* Prints the runs of a file's bytes: all of them if they are few, and otherwise a summary. */
#include <nclce.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_LISTED = 40, LONGEST_LISTED = 10, MOTIF_WIDTH = 32 };

/* Reads to the end rather than asking for the size, so that pipes work too. */
static unsigned char *read_all(FILE *file, size_t *size)
{
    unsigned char *bytes = NULL;
    size_t capacity = 0;

    for (*size = 0; *size == capacity; *size += fread(bytes + *size, 1, capacity - *size, file)) {
        unsigned char *larger = (unsigned char *)realloc(bytes, capacity = 2 * capacity + 4096);
        if (!larger) {
            free(bytes);
            return NULL;
        }
        bytes = larger;
    }
    if (ferror(file)) {
        free(bytes);
        return NULL;
    }
    return bytes;
}

static void print_run(const unsigned char *bytes, const nclce_run *run)
{
    size_t k;

    printf("%10lu %10lu %10lu  \"", (unsigned long)run->start, (unsigned long)run->length, (unsigned long)run->period);
    for (k = 0; k < run->period && k < MOTIF_WIDTH; k++) {
        int byte = bytes[run->start + k];
        printf(byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\' ? "%c" : "\\x%02x", byte);
    }
    printf("%s\" x %.1f\n", k < run->period ? "..." : "", (double)run->length / (double)run->period);
}

/* Moves the longest runs to the front, longest first. */
static void select_longest(nclce_run *runs, size_t count, size_t wanted)
{
    size_t place, k;

    for (place = 0; place < wanted; place++) {
        for (k = place + 1; k < count; k++) {
            if (runs[k].length > runs[place].length) {
                nclce_run shorter = runs[place];
                runs[place] = runs[k];
                runs[k] = shorter;
            }
        }
    }
}

int main(int argc, char **argv)
{
    FILE *file;
    unsigned char *bytes;
    nclce_text *text;
    nclce_run *runs = NULL;
    size_t size, count = 0, k;
    int status;

    if (argc != 2) {
        fprintf(stderr, "usage: %s FILE\n", argv[0]);
        return 2;
    }
    file = fopen(argv[1], "rb");
    bytes = file ? read_all(file, &size) : NULL;
    if (!bytes) {
        perror(argv[1]);
        return 1;
    }
    fclose(file);

    status = nclce_new_integers(bytes, size, NCLCE_U8, 0, &text);
    if (status == NCLCE_OK)
        status = nclce_runs(text, NULL, &runs, &count);
    nclce_free(text);
    if (status != NCLCE_OK) {
        fprintf(stderr, "%s: %s\n", argv[1], nclce_status_message(status));
        free(bytes);
        return 1;
    }

    printf("%lu runs in %lu bytes\n", (unsigned long)count, (unsigned long)size);
    if (count > MOST_LISTED) {
        printf("The %d longest:\n", LONGEST_LISTED);
        select_longest(runs, count, LONGEST_LISTED);
        count = LONGEST_LISTED;
    }
    if (count > 0)
        printf("%10s %10s %10s  %s\n", "start", "length", "period", "motif x copies");
    for (k = 0; k < count; k++)
        print_run(bytes, &runs[k]);

    nclce_runs_free(runs);
    free(bytes);
    return 0;
}
