/* Longest common extensions. */
#include "support/handles.h"

static size_t forward(nclce_text *text, size_t i, size_t j)
{
    size_t length = UNTOUCHED;
    CHECK_OK(nclce_query(text, i, j, &length));
    return length;
}

static size_t backward(nclce_text *text, size_t i, size_t j)
{
    size_t length = UNTOUCHED;
    CHECK_OK(nclce_query_backward(text, i, j, &length));
    return length;
}

static void single_queries(void)
{
    FOR_EACH_HANDLE(text, "abracadabra") {
        CHECK_EQUAL(forward(text, 0, 7), 4);
        CHECK_EQUAL(forward(text, 7, 0), 4);
        CHECK_EQUAL(forward(text, 0, 3), 1);
        CHECK_EQUAL(forward(text, 0, 1), 0);
        CHECK_EQUAL(forward(text, 2, 2), 9);
        CHECK_EQUAL(forward(text, 0, 11), 0);
        CHECK_EQUAL(backward(text, 4, 11), 4);
        CHECK_EQUAL(backward(text, 11, 6), 1);
        CHECK_EQUAL(backward(text, 5, 5), 5);
        CHECK_EQUAL(backward(text, 0, 11), 0);
    }
    FOR_EACH_HANDLE(text, "") {
        CHECK_EQUAL(forward(text, 0, 0), 0);
        CHECK_EQUAL(backward(text, 0, 0), 0);
    }
}

/* These include the pairs (0, 1), (1, 2) that the paper's printed formula gets wrong, and many that cross. */
static void every_pair_in_one_letter(void)
{
    enum { N = 60 };
    char letters[N + 1] = {0};

    memset(letters, 'a', N);
    FOR_EACH_HANDLE(text, letters) {
        for (size_t i = 0; i <= N; i++) {
            for (size_t j = i; j <= N; j++) {
                CHECK_EQUAL(forward(text, i, j), N - j);
                CHECK_EQUAL(backward(text, i, j), i);
            }
        }
    }
}

static void batches(void)
{
    const size_t i[] = {0, 8, 4, 3, 11}, j[] = {7, 1, 11, 3, 6};
    size_t lengths[5];

    FOR_EACH_HANDLE(text, "abracadabra") {
        CHECK_OK(nclce_query_many(text, i, j, 5, NCLCE_FORWARD, 0, lengths));
        CHECK_ARRAY(lengths, 5, 4, 3, 0, 8, 0);
        CHECK_OK(nclce_query_many(text, i, j, 5, NCLCE_BACKWARD, 0, lengths));
        CHECK_ARRAY(lengths, 5, 0, 1, 4, 3, 1);
        CHECK_OK(nclce_query_many(text, i, j, 5, NCLCE_FORWARD, 3, lengths));
        CHECK_ARRAY(lengths, 5, 3, 3, 0, 3, 0);
        CHECK_OK(nclce_query_many(text, NULL, NULL, 0, NCLCE_FORWARD, 0, NULL));
    }
}

int main(void)
{
    single_queries();
    every_pair_in_one_letter();
    batches();
    return 0;
}
