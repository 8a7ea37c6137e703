// What the tests of nclce.hpp share.
#ifndef NCLCE_TESTS_WRAPPER_H
#define NCLCE_TESTS_WRAPPER_H

#include <nclce.hpp>

#include "check.h"
#include <string>
#include <vector>

using numbers = std::vector<std::size_t>;

const std::string appendix = "ababaabaabbbaa";
const numbers appendix_runs = {0, 5, 2, 2, 8, 3, 4, 2, 1, 7, 2, 1, 9, 3, 1, 12, 2, 1};

inline numbers flatten(const nclce::run_list &runs)
{
    numbers flat;
    for (const nclce::run &run : runs)
        flat.insert(flat.end(), {run.start, run.length, run.period});
    return flat;
}

template <class Call> int status_of(Call call)
{
    try {
        call();
    } catch (const nclce::error &error) {
        CHECK(error.what() == std::string(nclce_status_message(error.status())));
        return error.status();
    }
    return NCLCE_OK;
}

struct refusal {
    int at_call;
};

template <class Call> int refusal_from(Call call)
{
    try {
        call();
    } catch (const refusal &thrown) {
        return thrown.at_call;
    }
    return 0;
}

#endif
