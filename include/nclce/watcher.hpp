// Part of <nclce.hpp>: the watcher.
#ifndef NCLCE_WATCHER_HPP
#define NCLCE_WATCHER_HPP

#include "ranges.hpp"
#include "types.hpp"

#include <cstddef>
#include <memory>

namespace nclce {

/// Finds a loop in a stream of integers as it happens. The filter must set max_period.
template <class Integer> class watcher {
    static_assert(detail::is_integer<Integer>::value, "a watcher takes integers of up to 64 bits");

public:
    explicit watcher(const filter &limits)
    {
        nclce_watcher *made = nullptr;
        detail::check(nclce_watcher_new(detail::integer_type<Integer>(), &limits, &made));
        handle_.reset(made);
    }

    /// A copy goes its own way from here: for trying a continuation, and going back.
    watcher(const watcher &other)
    {
        nclce_watcher *made = nullptr;
        detail::check(nclce_watcher_copy(other.handle_.get(), &made));
        handle_.reset(made);
    }

    watcher(watcher &&) = default;
    watcher &operator=(const watcher &other) { return *this = watcher(other); }
    watcher &operator=(watcher &&) = default;

    /// The run that the stream ends in after this symbol, or a run of length 0.
    run push(Integer symbol)
    {
        run found{};
        std::size_t consumed = 0;
        detail::check(nclce_watcher_push(handle_.get(), &symbol, 1, &consumed, &found));
        return found;
    }

    void reset() { detail::check(nclce_watcher_reset(handle_.get())); }

    /// The handle, for the C functions. It still belongs to this object.
    nclce_watcher *native_handle() noexcept { return handle_.get(); }

private:
    struct release {
        void operator()(nclce_watcher *handle) const noexcept { nclce_watcher_free(handle); }
    };
    std::unique_ptr<nclce_watcher, release> handle_;
};

} // namespace nclce

#endif
