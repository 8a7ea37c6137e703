// nclce for C++11 and later: a header-only layer over nclce.h, which documents what each call computes.
//
//     const std::string word = "mississippi";
//     for (const nclce::run &run : nclce::runs(word))
//         std::cout << word.substr(run.start, run.length) << '\n';
//
// A failed call throws nclce::error, or std::bad_alloc when memory runs out. An exception thrown by a
// comparator, a visitor or a progress callback ends the call and reaches the caller unchanged. The
// text stays usable in every case.
#ifndef NCLCE_HPP
#define NCLCE_HPP

#include "nclce.h"

#include <atomic>
#include <cstddef>
#include <exception>
#include <functional>
#include <iterator>
#include <memory>
#include <new>
#include <stdexcept>
#include <type_traits>
#include <utility>
#include <vector>

namespace nclce {

using run = nclce_run;
using node = nclce_node;
using span = nclce_span;

enum class direction { forward = NCLCE_FORWARD, backward = NCLCE_BACKWARD };
enum class order { ascending = NCLCE_ASCENDING, descending = NCLCE_DESCENDING };
enum class engine { automatic = NCLCE_ENGINE_AUTO, paper = NCLCE_ENGINE_PAPER, linear = NCLCE_ENGINE_LINEAR };
enum class squares { all = NCLCE_SQUARES_ALL, primitive = NCLCE_SQUARES_PRIMITIVE, distinct = NCLCE_SQUARES_DISTINCT };

/// Limits on the runs reported. It starts with none; set the fields of nclce_filter that you need.
struct filter : nclce_filter {
    filter() noexcept : nclce_filter() { struct_size = sizeof(nclce_filter); }
};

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

/// Runs sorted by (start, period). It owns the library's array, so nothing is copied.
class run_list {
public:
    using value_type = run;
    using const_iterator = const run *;

    const run *data() const noexcept { return runs_.get(); }
    std::size_t size() const noexcept { return runs_ ? count_ : 0; }
    bool empty() const noexcept { return size() == 0; }
    const run *begin() const noexcept { return data(); }
    const run *end() const noexcept { return data() + size(); }
    const run &operator[](std::size_t index) const noexcept { return data()[index]; }

private:
    friend class text;
    struct release {
        void operator()(run *runs) const noexcept { nclce_runs_free(runs); }
    };
    std::unique_ptr<run, release> runs_;
    std::size_t count_ = 0;
};

namespace detail {

inline void check(int status)
{
    if (status == NCLCE_ERROR_NO_MEMORY)
        throw std::bad_alloc();
    if (status != NCLCE_OK)
        throw error(status);
}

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

template <class Iterator, class Less> struct comparator {
    using traits = std::iterator_traits<Iterator>;
    using answer = typename std::decay<decltype(
        std::declval<Less &>()(*std::declval<Iterator &>(), *std::declval<Iterator &>()))>::type;
    static_assert(std::is_base_of<std::random_access_iterator_tag, typename traits::iterator_category>::value,
                  "nclce needs random access to the symbols");
    static_assert(std::is_same<answer, bool>::value || !std::is_arithmetic<answer>::value,
                  "the comparator must return bool, as for std::sort, and not a sign");

    state *owner;
    Iterator first;
    Less is_less;

    static int compare(std::size_t i, std::size_t j, void *context)
    {
        comparator &self = *static_cast<comparator *>(context);
        return self.owner->shield([&]() -> int {
            Iterator a = self.first + static_cast<typename traits::difference_type>(i);
            Iterator b = self.first + static_cast<typename traits::difference_type>(j);
            return self.is_less(*a, *b) ? -1 : self.is_less(*b, *a) ? 1 : 0;
        });
    }
};

template <class Iterator> using symbol_of = typename std::remove_cv<typename std::iterator_traits<Iterator>::value_type>::type;
template <class T> using is_integer = std::integral_constant<bool, std::is_integral<T>::value && sizeof(T) <= 8>;

/// Plain char orders as unsigned on every platform, as it does in std::string.
template <class T> constexpr int integer_type()
{
    return (std::is_signed<T>::value && !std::is_same<T, char>::value ? NCLCE_I8 : NCLCE_U8) +
           (sizeof(T) == 1 ? 0 : sizeof(T) == 2 ? 1 : sizeof(T) == 4 ? 2 : 3);
}

// Called unqualified, so that overloads declared after this header are found too.
using std::begin;
using std::end;

template <class Range> using iterator_of = decltype(begin(std::declval<Range &>()));
template <class Iterator> using bounds = std::pair<Iterator, Iterator>;

template <class T>
using is_literal_letter = std::integral_constant<bool,
    std::is_same<T, const char>::value || std::is_same<T, const wchar_t>::value ||
#ifdef __cpp_char8_t
    std::is_same<T, const char8_t>::value ||
#endif
    std::is_same<T, const char16_t>::value || std::is_same<T, const char32_t>::value>;

template <class Range> bounds<iterator_of<Range>> iterators(typename std::remove_reference<Range>::type &range)
{
    using bare = typename std::remove_reference<Range>::type;
    static_assert(std::is_lvalue_reference<Range>::value,
                  "a text borrows its symbols, so it cannot be made from a temporary");
    static_assert(!is_literal_letter<typename std::remove_extent<bare>::type>::value,
                  "a string literal ends in a zero that would count as a symbol: pass a std::string or two pointers");
    return {begin(range), end(range)};
}

/// Pointers if the range has data(), and otherwise its iterators.
template <class Range, class Pointer = decltype(std::declval<Range &>().data())>
typename std::enable_if<std::is_pointer<Pointer>::value, bounds<Pointer>>::type
pointers_or_iterators(typename std::remove_reference<Range>::type &range, int)
{
    const auto whole = iterators<Range>(range);
    return {range.data(), range.data() + std::distance(whole.first, whole.second)};
}

template <class Range>
bounds<iterator_of<Range>> pointers_or_iterators(typename std::remove_reference<Range>::type &range, long)
{
    return iterators<Range>(range);
}

} // namespace detail

/// A sequence of symbols, which it borrows: they must outlive it and not change.
///
/// Integers without a comparator take the vector engine. They are read in place from an array, a pair
/// of pointers or a container with data(), and copied from any other range. Other symbols need
/// operator< or a comparator, and are equal when neither is less.
///
/// It can be moved but not copied. Only cancel() may overlap another call.
class text {
public:
    template <class Range, class = detail::iterator_of<Range>> explicit text(Range &&range)
    {
        const auto whole = detail::pointers_or_iterators<Range>(range, 0);
        open(whole.first, whole.second);
    }

    template <class Range, class Less, class = detail::iterator_of<Range>,
              class = typename std::enable_if<!std::is_convertible<Range, Less>::value>::type>
    text(Range &&range, Less less)
    {
        const auto whole = detail::iterators<Range>(range);
        open_compared(whole.first, whole.second, std::move(less));
    }

    template <class Iterator> text(Iterator first, Iterator last) { open(first, last); }

    template <class Iterator, class Less> text(Iterator first, Iterator last, Less less)
    {
        open_compared(first, last, std::move(less));
    }

    std::size_t size() const noexcept { return state_->size; }

    /// The handle, for the C functions. It still belongs to this object.
    nclce_text *native_handle() noexcept { return state_->handle; }

    void set_engine(engine choice) { call(nclce_set_option, NCLCE_OPTION_ENGINE, static_cast<std::size_t>(choice)); }
    void set_threads(std::size_t threads) { call(nclce_set_option, NCLCE_OPTION_THREADS, threads); }
    void set_memory_limit(std::size_t bytes) { call(nclce_set_option, NCLCE_OPTION_MEMORY_LIMIT, bytes); }

    /// Long calls report progress(done, total). An empty function turns that off.
    void set_progress(std::function<void(std::size_t, std::size_t)> progress)
    {
        call(nclce_set_progress, progress ? &report_progress : nullptr, state_.get());
        state_->progress = std::move(progress);
    }

    /// Makes the current call and later ones throw NCLCE_ERROR_CANCELLED, until resume(). Safe from any thread.
    void cancel() noexcept
    {
        state_->cancelled_by_user = true;
        nclce_cancel(state_->handle);
    }

    void resume()
    {
        call(nclce_resume);
        state_->cancelled_by_user = false;
    }

    std::size_t query(std::size_t i, std::size_t j) { return number(nclce_query, i, j); }
    std::size_t query_backward(std::size_t i, std::size_t j) { return number(nclce_query_backward, i, j); }

    std::vector<std::size_t> query_many(const std::vector<std::size_t> &i, const std::vector<std::size_t> &j,
                                        direction way = direction::forward, std::size_t limit = 0)
    {
        if (i.size() != j.size())
            throw error(NCLCE_ERROR_ARGUMENT);
        std::vector<std::size_t> lengths(i.size());
        call(nclce_query_many, i.data(), j.data(), i.size(), static_cast<int>(way), limit, lengths.data());
        return lengths;
    }

    run_list runs(const filter &limits = filter())
    {
        run_list list;
        run *found = nullptr;
        const int status = nclce_runs(state_->handle, &limits, &found, &list.count_);
        list.runs_.reset(found);
        state_->finish(status);
        return list;
    }

    /// Calls visit(const run &) for each run, in no particular order, and stores none.
    template <class Visit> void for_each_run(Visit visit, const filter &limits = filter())
    {
        struct visitor {
            detail::state *owner;
            Visit &visit;

            static int receive(const run *batch, std::size_t count, void *context)
            {
                visitor &self = *static_cast<visitor *>(context);
                return self.owner->shield([&]() -> int {
                    for (std::size_t k = 0; k < count; k++)
                        self.visit(batch[k]);
                    return 0;
                });
            }
        } context{state_.get(), visit};
        call(nclce_runs_each, &limits, &visitor::receive, &context);
    }

    std::vector<std::size_t> lyndon_array(order by = order::ascending)
    {
        std::vector<std::size_t> lengths(size());
        call(nclce_lyndon_array, static_cast<int>(by), lengths.data(), lengths.size());
        return lengths;
    }

    /// The end of each factor.
    std::vector<std::size_t> lyndon_factors(order by = order::ascending)
    {
        return list<std::size_t>(nclce_lyndon_factors, static_cast<int>(by));
    }

    std::vector<node> lyndon_tree(order by = order::ascending) { return list<node>(nclce_lyndon_tree, static_cast<int>(by)); }

    std::vector<std::size_t> local_periods()
    {
        std::vector<std::size_t> periods(size() > 0 ? size() - 1 : 0);
        call(nclce_local_periods, periods.data(), periods.size());
        return periods;
    }

    critical_point critical_cut()
    {
        critical_point point{};
        call(nclce_critical_cut, &point.cut, &point.period);
        return point;
    }

    /// The shortest period of [start, end) if it fits twice, and otherwise 0.
    std::size_t period(std::size_t start, std::size_t end) { return number(nclce_period, start, end); }

    /// Throws NCLCE_ERROR_OVERFLOW beyond 64 bits, where nclce_count_squares still has the answer.
    unsigned long long count_squares(squares which = squares::all)
    {
        std::size_t low = 0, high = 0;
        call(nclce_count_squares, static_cast<int>(which), &low, sizeof low == 4 ? &high : nullptr);
        return (static_cast<unsigned long long>(high) << 32) + low;
    }

    std::vector<span> distinct_squares() { return list<span>(nclce_distinct_squares); }

private:
    template <class Iterator> void open(Iterator first, Iterator last)
    {
        open(first, last, detail::is_integer<detail::symbol_of<Iterator>>());
    }

    template <class Iterator> void open(Iterator first, Iterator last, std::false_type /* integers */)
    {
        open_compared(first, last, detail::less());
    }

    /// Goes over the range once, since it may be a stream.
    template <class Iterator> void open(Iterator first, Iterator last, std::true_type /* integers */)
    {
        using symbol = detail::symbol_of<Iterator>;
        // std::vector<bool> has no array inside.
        using stored = typename std::conditional<std::is_same<symbol, bool>::value, unsigned char, symbol>::type;
        auto copy = std::make_shared<std::vector<stored>>(first, last);
        state_->borrowed = copy;
        open(copy->data(), copy->data() + copy->size(), std::true_type());
    }

    template <class T> void open(T *first, T *last, std::true_type /* integers */)
    {
        state_->size = static_cast<std::size_t>(last - first);
        detail::check(nclce_new_integers(first, size(), detail::integer_type<detail::symbol_of<T *>>(), 0, &state_->handle));
    }

    template <class Iterator, class Less> void open_compared(Iterator first, Iterator last, Less less)
    {
        using comparator = detail::comparator<Iterator, Less>;
        state_->size = static_cast<std::size_t>(std::distance(first, last));
        state_->borrowed = std::make_shared<comparator>(comparator{state_.get(), first, std::move(less)});
        detail::check(nclce_new_indexed(size(), &comparator::compare, state_->borrowed.get(), &state_->handle));
    }

    template <class Function, class... Arguments> void call(Function function, Arguments... arguments)
    {
        state_->finish(function(state_->handle, arguments...));
    }

    template <class Function> std::size_t number(Function function, std::size_t a, std::size_t b)
    {
        std::size_t result = 0;
        call(function, a, b, &result);
        return result;
    }

    /// One entry per symbol always suffices. The buffer is left uninitialised, so unused pages cost nothing.
    template <class Entry, class Function, class... Arguments>
    std::vector<Entry> list(Function function, Arguments... arguments)
    {
        std::unique_ptr<Entry[]> entries(new Entry[size()]);
        std::size_t count = 0;
        call(function, arguments..., entries.get(), size(), &count);
        return std::vector<Entry>(entries.get(), entries.get() + count);
    }

    static void report_progress(std::size_t done, std::size_t total, void *context)
    {
        detail::state &owner = *static_cast<detail::state *>(context);
        owner.shield([&]() -> int {
            owner.progress(done, total);
            return 0;
        });
    }

    std::unique_ptr<detail::state> state_{new detail::state};
};

/// The runs of a range in one call. The range may be a temporary.
template <class Range> run_list runs(const Range &range, const filter &limits = filter())
{
    return text(range).runs(limits);
}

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
