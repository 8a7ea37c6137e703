// Part of <nclce.hpp>: the user's code, in the shape of C callbacks.
#ifndef NCLCE_CALLBACKS_HPP
#define NCLCE_CALLBACKS_HPP

#include "ranges.hpp"
#include "types.hpp"

#include <array>
#include <atomic>
#include <cstddef>
#include <exception>
#include <functional>
#include <memory>
#include <type_traits>
#include <utility>

namespace nclce {
namespace detail {

/// What the callbacks reach through their context. It lives on the heap so that a text can move.
struct state {
    nclce_text *handle = nullptr;
    std::size_t size = 0;
    std::shared_ptr<void> borrowed; // The comparator or the copied integers that the handle points to.
    std::function<void(std::size_t, std::size_t)> progress;
    std::exception_ptr thrown;
    std::atomic<bool> cancelled_by_user{false};

    ~state() { nclce_free(handle); }

    /// Runs the user's code. An exception must not unwind through the library, so it waits in `thrown`.
    template <class Callback> int shield(Callback callback) noexcept
    {
        try {
            return thrown ? 0 : callback();
        } catch (...) {
            thrown = std::current_exception();
            nclce_cancel(handle);
            return 0;
        }
    }

    /// Ends every call on the handle.
    void finish(int status)
    {
        if (status != NCLCE_ERROR_BUSY && thrown) {
            std::exception_ptr pending = thrown;
            thrown = nullptr;
            nclce_resume(handle);
            if (cancelled_by_user)
                nclce_cancel(handle);
            std::rethrow_exception(pending);
        }
        check(status);
    }
};

struct less {
    template <class T> bool operator()(const T &a, const T &b) const { return a < b; }
};

/// Whether a comparator is no more than the symbols' own operator, which takes no care of a NaN.
template <class Less> struct is_operator : std::is_same<Less, less> {};
template <class T> struct is_operator<std::less<T>> : std::true_type {};
template <class T> struct is_operator<std::greater<T>> : std::true_type {};

template <bool... Values> struct flags;
template <bool... Values> using all = std::is_same<flags<true, Values...>, flags<Values..., true>>;

template <class T, class = bool> struct declares_less : std::false_type {};
template <class T>
struct declares_less<T, decltype(bool(std::declval<const T &>() < std::declval<const T &>()))> : std::true_type {};

template <class T, class Other, class = bool> struct declares_equality : std::false_type {};
template <class T, class Other>
struct declares_equality<T, Other, decltype(bool(std::declval<const T &>() == std::declval<const Other &>()))>
    : std::true_type {};

/// Stands for a T wherever no template has to be deduced from it.
template <class T> struct undeduced {
    operator const T &() const;
};

/// Whether == on two symbols compiles. A template such as std::pair declares it even if its parts have none, so
/// those are asked too, and the operator of such a base class does not count.
template <class T, bool = std::is_class<T>::value> struct has_equality : declares_equality<T, T> {};
template <class T>
struct has_equality<T, true> : all<declares_equality<T, T>::value, declares_equality<T, undeduced<T>>::value> {};
template <class T, std::size_t N> struct has_equality<std::array<T, N>, true> : has_equality<T> {};
template <template <class...> class Template, class... Parts>
struct has_equality<Template<Parts...>, true>
    : all<declares_equality<Template<Parts...>, Template<Parts...>>::value,
          (!declares_less<Parts>::value || has_equality<typename std::decay<Parts>::type>::value)...> {};

/// Whether a symbol differs from itself, as a NaN does, and a pair or a vector that holds one.
template <class T> typename std::enable_if<has_equality<T>::value, bool>::type is_nan(const T &symbol)
{
    return !std::equal_to<T>()(symbol, symbol);
}

template <class T> typename std::enable_if<!has_equality<T>::value, bool>::type is_nan(const T &) { return false; }

template <class Iterator, class Less> struct comparator {
    using answer = typename std::decay<decltype(
        std::declval<Less &>()(*std::declval<Iterator &>(), *std::declval<Iterator &>()))>::type;
    static_assert(has_category<Iterator, std::random_access_iterator_tag>::value,
                  "nclce needs random access to the symbols");
    static_assert(std::is_same<answer, bool>::value || !std::is_arithmetic<answer>::value,
                  "the comparator must return bool, as for std::sort, and not a sign");

    state *owner;
    Iterator first;
    Less is_less;

    /// The callback for the first `count` symbols. Only a text that holds a NaN pays for the care that it takes.
    nclce_compare_at_fn callback(std::size_t count, std::true_type /* is_operator */)
    {
        for (std::size_t k = 0; k < count; k++)
            if (is_nan_at(k))
                return &compare_with_nans;
        return &compare;
    }

    nclce_compare_at_fn callback(std::size_t, std::false_type /* is_operator */) { return &compare; }

    Iterator at(std::size_t k) { return first + static_cast<typename std::iterator_traits<Iterator>::difference_type>(k); }
    bool is_nan_at(std::size_t k) { return detail::is_nan<symbol_of<Iterator>>(*at(k)); }

    int sign(std::size_t i, std::size_t j)
    {
        Iterator a = at(i), b = at(j);
        return is_less(*a, *b) ? -1 : is_less(*b, *a) ? 1 : 0;
    }

    static int compare(std::size_t i, std::size_t j, void *context)
    {
        comparator &self = *static_cast<comparator *>(context);
        return self.owner->shield([&] { return self.sign(i, j); });
    }

    /// A NaN equals nothing. To leave an order, NaNs come after all other symbols, and then by position.
    static int compare_with_nans(std::size_t i, std::size_t j, void *context)
    {
        comparator &self = *static_cast<comparator *>(context);
        return self.owner->shield([&]() -> int {
            const int a = self.is_nan_at(i), b = self.is_nan_at(j);
            return a && b ? (i > j) - (i < j) : a || b ? a - b : self.sign(i, j);
        });
    }
};

} // namespace detail
} // namespace nclce

#endif
