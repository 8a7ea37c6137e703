// Part of <nclce.hpp>: which kind of handle serves which range.
#ifndef NCLCE_OPENER_HPP
#define NCLCE_OPENER_HPP

#include "callbacks.hpp"
#include "ranges.hpp"
#include "types.hpp"

#include <cstddef>
#include <iterator>
#include <memory>
#include <type_traits>
#include <utility>
#include <vector>

namespace nclce {
namespace detail {

/// Gives an empty state its handle.
struct opener {
    state &made;

    template <class Iterator> void range(bounds<Iterator> whole, std::false_type /* has_data */)
    {
        symbols(whole.first, whole.second);
    }

    template <class Iterator> void range(bounds<Iterator> whole, std::true_type /* has_data */)
    {
        const auto array = array_behind(whole);
        if (array.first || !(whole.first != whole.second))
            symbols(array.first, array.second);
        else
            scattered(whole, can_open<Iterator>());
    }

    template <class Iterator> void scattered(bounds<Iterator> whole, std::true_type /* can_open */)
    {
        symbols(whole.first, whole.second);
    }

    /// Not refused when compiling, since the same type may well be an array behind simple iterators.
    template <class Iterator> void scattered(bounds<Iterator>, std::false_type /* can_open */)
    {
        throw error(NCLCE_ERROR_ARGUMENT);
    }

    template <class Iterator> void symbols(Iterator first, Iterator last)
    {
        symbols(first, last, is_integer<symbol_of<Iterator>>());
    }

    template <class Iterator> void symbols(Iterator first, Iterator last, std::false_type /* integers */)
    {
        compared(first, last, less());
    }

    /// Goes over the range once, since it may be a stream.
    template <class Iterator> void symbols(Iterator first, Iterator last, std::true_type /* integers */)
    {
        using symbol = symbol_of<Iterator>;
        // std::vector<bool> has no array inside.
        using stored = typename std::conditional<std::is_same<symbol, bool>::value, unsigned char, symbol>::type;
        auto copy = std::make_shared<std::vector<stored>>(first, last);
        made.borrowed = copy;
        symbols(copy->data(), copy->data() + copy->size(), std::true_type());
    }

    template <class T> void symbols(T *first, T *last, std::true_type /* integers */)
    {
        made.size = static_cast<std::size_t>(last - first);
        check(nclce_new_integers(first, made.size, integer_type<symbol_of<T *>>(), 0, &made.handle));
    }

    template <class Iterator, class Less> void compared(Iterator first, Iterator last, Less is_less)
    {
        using callbacks = comparator<Iterator, Less>;
        auto context = std::make_shared<callbacks>(callbacks{&made, first, std::move(is_less)});
        made.size = static_cast<std::size_t>(std::distance(first, last));
        made.borrowed = context;
        check(nclce_new_indexed(made.size, context->callback(made.size, is_operator<Less>()), context.get(), &made.handle));
    }

    /// The keys of records that are in no array are copied.
    template <class Iterator, class Key, class Record> void keys(bounds<Iterator> records, Key Record::*key)
    {
        static_assert(is_its_bytes<Key>::value,
                      "a key is compared by its bytes, which rules out padding, floating point and strings: pass a comparator");
        const auto array = array_behind(records);
        if (array.first) {
            made.size = static_cast<std::size_t>(array.second - array.first);
            return check(nclce_new_keys(std::addressof(array.first->*key), made.size, sizeof(Key), sizeof *array.first, 0, &made.handle));
        }
        auto copy = std::make_shared<std::vector<unsigned char>>();
        for (; records.first != records.second; ++records.first, ++made.size) {
            const symbol_of<Iterator> &record = *records.first;
            const auto *bytes = reinterpret_cast<const unsigned char *>(std::addressof(record.*key));
            copy->insert(copy->end(), bytes, bytes + sizeof(Key));
        }
        made.borrowed = copy;
        check(nclce_new_keys(copy->data(), made.size, sizeof(Key), sizeof(Key), 0, &made.handle));
    }

    /// The C function wants an array. Where the symbols are in none, it gets one of their iterators.
    template <class Iterator, class Hash, class Equal> void unordered(bounds<Iterator> whole, Hash hash, Equal equal)
    {
        static_assert(has_category<Iterator, std::forward_iterator_tag>::value, "nclce needs to read the symbols more than once");
        const auto array = array_behind(whole);
        if (array.first) {
            made.size = static_cast<std::size_t>(array.second - array.first);
            return equated<in_place<symbol_of<Iterator>>>(array.first, nullptr, std::move(hash), std::move(equal));
        }
        auto iterators = std::make_shared<std::vector<Iterator>>();
        for (; whole.first != whole.second; ++whole.first, ++made.size)
            iterators->push_back(whole.first);
        equated<through_iterators<Iterator>>(iterators->data(), iterators, std::move(hash), std::move(equal));
    }

    template <class Way, class Hash, class Equal>
    void equated(const typename Way::item *items, std::shared_ptr<void> owner, Hash hash, Equal equal)
    {
        using callbacks = equality<Way, Hash, Equal>;
        made.borrowed = std::make_shared<callbacks>(callbacks{&made, std::move(hash), std::move(equal), std::move(owner)});
        check(nclce_new_unordered(items, made.size, sizeof *items, &callbacks::equal,
                                  callbacks::hash_callback(std::is_same<Hash, no_hash>()), made.borrowed.get(), &made.handle));
    }
};

} // namespace detail
} // namespace nclce

#endif
