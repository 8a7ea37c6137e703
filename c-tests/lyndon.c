/* The Lyndon array, factors and tree. */
#include "support/handles.h"

enum { CAPACITY = 16 };

static void arrays(void)
{
    size_t lengths[CAPACITY];

    FOR_EACH_ORDERED_HANDLE(text, "banana") {
        CHECK_OK(nclce_lyndon_array(text, NCLCE_ASCENDING, lengths, 6));
        CHECK_ARRAY(lengths, 6, 1, 2, 1, 2, 1, 1);
        CHECK_OK(nclce_lyndon_array(text, NCLCE_DESCENDING, lengths, 6));
        CHECK_ARRAY(lengths, 6, 2, 1, 2, 1, 2, 1);
    }
    FOR_EACH_ORDERED_HANDLE(text, "") CHECK_OK(nclce_lyndon_array(text, NCLCE_ASCENDING, NULL, 0));
}

static void wide_symbols_order_by_value(void)
{
    const uint16_t symbols[] = {256, 1, 257};
    size_t lengths[3];
    nclce_text *text;

    CHECK_OK(nclce_new_integers(symbols, 3, NCLCE_U16, 0, &text));
    CHECK_OK(nclce_lyndon_array(text, NCLCE_ASCENDING, lengths, 3));
    CHECK_ARRAY(lengths, 3, 1, 2, 1);
    CHECK_OK(nclce_free(text));
}

static void factors(void)
{
    size_t ends[CAPACITY], count;

    FOR_EACH_ORDERED_HANDLE(text, "banana") {
        CHECK_OK(nclce_lyndon_factors(text, NCLCE_ASCENDING, ends, CAPACITY, &count));
        CHECK_ARRAY(ends, count, 1, 3, 5, 6);
        CHECK_OK(nclce_lyndon_factors(text, NCLCE_DESCENDING, ends, CAPACITY, &count));
        CHECK_ARRAY(ends, count, 2, 4, 6);
    }
    /* A proper prefix is smaller in both orders, so bab is no Lyndon word in either. */
    FOR_EACH_ORDERED_HANDLE(text, "bab") {
        CHECK_OK(nclce_lyndon_factors(text, NCLCE_DESCENDING, ends, CAPACITY, &count));
        CHECK_ARRAY(ends, count, 2, 3);
    }
    FOR_EACH_ORDERED_HANDLE(text, "") {
        CHECK_OK(nclce_lyndon_factors(text, NCLCE_ASCENDING, NULL, 0, &count));
        CHECK_EQUAL(count, 0);
    }
}

/* Brackets the forest in one pass over the nodes, which works only if children come before parents. */
static void check_forest(const char *string, int order, const char *expected)
{
    FOR_EACH_ORDERED_HANDLE(text, string) {
        char drawn[CAPACITY][4 * CAPACITY] = {{0}}, forest[4 * CAPACITY] = "";
        size_t ends[CAPACITY], count, n = strlen(string);
        nclce_node nodes[CAPACITY];

        for (size_t k = 0; k < n; k++) {
            drawn[k][0] = string[k];
            ends[k] = k + 1;
        }
        CHECK_OK(nclce_lyndon_tree(text, order, nodes, CAPACITY, &count));
        for (const nclce_node *node = nodes; node < nodes + count; node++) {
            char joined[4 * CAPACITY] = "(";
            CHECK_EQUAL(ends[node->start], node->split);
            CHECK_EQUAL(ends[node->split], node->end);
            strcat(strcat(strcat(joined, drawn[node->start]), drawn[node->split]), ")");
            strcpy(drawn[node->start], joined);
            ends[node->start] = node->end;
        }
        for (size_t k = 0; k < n; k = ends[k])
            strcat(forest, drawn[k]);
        CHECK(strcmp(forest, expected) == 0);
    }
}

int main(void)
{
    arrays();
    wide_symbols_order_by_value();
    factors();
    /* The tree in the paper's appendix, and its mirror image in the other order. */
    check_forest("aaababaabbabb", NCLCE_ASCENDING, "(a(((a(ab))(ab))((a((ab)b))((ab)b))))");
    check_forest("bbbababbaabaa", NCLCE_DESCENDING, "(b(((b(ba))(ba))((b((ba)a))((ba)a))))");
    check_forest("banana", NCLCE_ASCENDING, "b(an)(an)a");
    check_forest("aaaa", NCLCE_ASCENDING, "aaaa");
    check_forest("", NCLCE_ASCENDING, "");
    return 0;
}
