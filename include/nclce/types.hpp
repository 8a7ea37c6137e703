// Part of <nclce.hpp>: the values that calls take, return and throw.
#ifndef NCLCE_TYPES_HPP
#define NCLCE_TYPES_HPP

#include "../nclce.h"

#include <cstddef>
#include <memory>
#include <new>
#include <stdexcept>
#include <vector>

namespace nclce {

using run = nclce_run;
using node = nclce_node;
using span = nclce_span;
using repeat = nclce_repeat;

enum class direction { forward = NCLCE_FORWARD, backward = NCLCE_BACKWARD };
enum class order { ascending = NCLCE_ASCENDING, descending = NCLCE_DESCENDING };
enum class engine { automatic = NCLCE_ENGINE_AUTO, paper = NCLCE_ENGINE_PAPER, linear = NCLCE_ENGINE_LINEAR };
enum class squares { all = NCLCE_SQUARES_ALL, primitive = NCLCE_SQUARES_PRIMITIVE, distinct = NCLCE_SQUARES_DISTINCT };

/// Limits on the runs reported. It starts with none; set the fields of nclce_filter that you need.
struct filter : nclce_filter {
    filter() noexcept : nclce_filter() { struct_size = sizeof(nclce_filter); }
};

/// The weights and limits of approximate repeats. It starts with the defaults; set the fields of nclce_scoring that you need.
struct scoring : nclce_scoring {
    scoring() noexcept : nclce_scoring() { struct_size = sizeof(nclce_scoring); }
};

/// For text::unordered, when the symbols have no hash.
struct no_hash {};

/// The leftmost critical cut, and the period of the whole text.
struct critical_point {
    std::size_t cut, period;
};

/// A call failed with status(), one of the NCLCE_ERROR_ constants.
class error : public std::runtime_error {
public:
    explicit error(int status) : std::runtime_error(nclce_status_message(status)), status_(status) {}
    int status() const noexcept { return status_; }

private:
    int status_;
};

class text;

namespace detail {

/// Owns an array of the library's, so that nothing is copied.
template <class Item> class result_list {
public:
    using value_type = Item;
    using const_iterator = const Item *;

    const Item *data() const noexcept { return items_.get(); }
    std::size_t size() const noexcept { return items_ ? count_ : 0; }
    bool empty() const noexcept { return size() == 0; }
    const Item *begin() const noexcept { return data(); }
    const Item *end() const noexcept { return data() + size(); }
    const Item &operator[](std::size_t index) const noexcept { return data()[index]; }

private:
    friend class nclce::text;
    struct release {
        std::shared_ptr<void> allocator; // The array goes back to it, perhaps after the text has gone.
        void operator()(run *runs) const noexcept { nclce_runs_free(runs); }
        void operator()(repeat *repeats) const noexcept { nclce_repeats_free(repeats); }
    };
    std::unique_ptr<Item, release> items_;
    std::size_t count_ = 0;
};

inline void check(int status)
{
    if (status == NCLCE_ERROR_NO_MEMORY)
        throw std::bad_alloc();
    if (status != NCLCE_OK)
        throw error(status);
}

} // namespace detail

class run_list : public detail::result_list<run> {};
class repeat_list : public detail::result_list<repeat> {};

/// The runs of span k are runs[first[k]] up to runs[first[k + 1]].
struct runs_by_span {
    run_list runs;
    std::vector<std::size_t> first;
};

} // namespace nclce

#endif
