/* Local periods, the critical cut and the period of a substring. */
#include "support/handles.h"

static void local_periods(void)
{
    size_t periods[8];

    FOR_EACH_HANDLE(text, "abaab") {
        CHECK_OK(nclce_local_periods(text, periods, 4));
        CHECK_ARRAY(periods, 4, 2, 3, 1, 3);
    }
    /* Every square here overhangs both ends. */
    FOR_EACH_HANDLE(text, "abcd") {
        CHECK_OK(nclce_local_periods(text, periods, 3));
        CHECK_ARRAY(periods, 3, 4, 4, 4);
    }
    FOR_EACH_HANDLE(text, "a") CHECK_OK(nclce_local_periods(text, NULL, 0));
    FOR_EACH_HANDLE(text, "") CHECK_OK(nclce_local_periods(text, NULL, 0));
}

static void check_critical_cut(const char *string, int status, size_t expected_cut, size_t expected_period)
{
    FOR_EACH_HANDLE(text, string) {
        size_t cut = UNTOUCHED, period = UNTOUCHED;
        CHECK_EQUAL(nclce_critical_cut(text, &cut, &period), status);
        CHECK_EQUAL(cut, expected_cut);
        CHECK_EQUAL(period, expected_period);
    }
}

static size_t period_of(nclce_text *text, size_t start, size_t end)
{
    size_t period = UNTOUCHED;
    CHECK_OK(nclce_period(text, start, end, &period));
    return period;
}

static void substring_periods(void)
{
    FOR_EACH_ORDERED_HANDLE(text, "ababaabaabbbaa") {
        CHECK_EQUAL(period_of(text, 0, 5), 2);
        CHECK_EQUAL(period_of(text, 1, 5), 2);
        CHECK_EQUAL(period_of(text, 2, 10), 3);
        CHECK_EQUAL(period_of(text, 3, 9), 3);
        CHECK_EQUAL(period_of(text, 12, 14), 1);
        CHECK_EQUAL(period_of(text, 3, 8), 0); /* Period 3 does not fit twice. */
        CHECK_EQUAL(period_of(text, 0, 6), 0);
        CHECK_EQUAL(period_of(text, 0, 14), 0);
        CHECK_EQUAL(period_of(text, 9, 10), 0);
        CHECK_EQUAL(period_of(text, 14, 14), 0);
    }
}

int main(void)
{
    local_periods();
    check_critical_cut("abaab", NCLCE_OK, 2, 3);
    check_critical_cut("aababb", NCLCE_OK, 2, 6); /* Maximal suffixes would give the later cut 4. */
    check_critical_cut("aaaa", NCLCE_OK, 1, 1);
    check_critical_cut("a", NCLCE_ERROR_RANGE, 0, 0);
    check_critical_cut("", NCLCE_ERROR_RANGE, 0, 0);
    substring_periods();
    return 0;
}
