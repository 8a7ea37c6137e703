// Part of <nclce.hpp>: what a range holds, and where.
#ifndef NCLCE_RANGES_HPP
#define NCLCE_RANGES_HPP

#include "../nclce.h"

#include <iterator>
#include <memory>
#include <type_traits>
#include <utility>

namespace nclce {
namespace detail {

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

template <class Iterator, class Tag>
using has_category = std::is_base_of<Tag, typename std::iterator_traits<Iterator>::iterator_category>;

/// Integers can be copied out of any range. Other symbols are compared where they are.
template <class Iterator>
using can_open = std::integral_constant<bool,
    is_integer<symbol_of<Iterator>>::value || has_category<Iterator, std::random_access_iterator_tag>::value>;

template <class Range, class = void> struct has_data : std::false_type {};
template <class Range>
struct has_data<Range, typename std::enable_if<std::is_pointer<decltype(std::declval<Range &>().data())>::value>::type>
    : std::true_type {};

/// Whether two keys are equal exactly when their bytes are. Padding and floating point rule that out, and so does
/// being a view such as std::string_view, whose data() lies elsewhere.
#if defined(__GNUC__) && __GNUC__ >= 7 || defined(__clang_major__) && __clang_major__ >= 6 || defined(_MSC_VER) && _MSC_VER >= 1911
template <class Key, class Item = typename std::remove_all_extents<Key>::type>
struct is_its_bytes : std::integral_constant<bool,
    __has_unique_object_representations(Item) && (std::is_trivially_default_constructible<Item>::value || !has_data<Item>::value)> {};
#else
template <class Key, class Item = typename std::remove_all_extents<Key>::type>
struct is_its_bytes : std::integral_constant<bool, std::is_integral<Item>::value || std::is_enum<Item>::value> {};
#endif

/// Whether the iterators refer to objects that stay where they are, as opposed to proxies or values made on the way.
template <class Iterator, class Reference = decltype(*std::declval<Iterator &>())>
using refers_to_objects = std::integral_constant<bool,
    has_category<Iterator, std::forward_iterator_tag>::value &&
    (std::is_same<Reference, symbol_of<Iterator> &>::value || std::is_same<Reference, const symbol_of<Iterator> &>::value)>;

/// Where the symbols lie, if they lie side by side and in order. Two null pointers if they do not, or there are none.
///
/// Only their addresses can tell: a row of a column-major matrix has a data() too, and so has a shuffled view.
/// For a container that is an array inside, an optimising compiler sees that the loop cannot fail.
template <class Iterator>
typename std::enable_if<refers_to_objects<Iterator>::value, bounds<const symbol_of<Iterator> *>>::type
array_behind(bounds<Iterator> symbols)
{
    if (!(symbols.first != symbols.second))
        return {};
    const symbol_of<Iterator> *const first = std::addressof(*symbols.first), *next = first;
    for (Iterator symbol = symbols.first; symbol != symbols.second; ++symbol, ++next)
        if (std::addressof(*symbol) != next)
            return {};
    return {first, next};
}

template <class Iterator>
typename std::enable_if<!refers_to_objects<Iterator>::value, bounds<const symbol_of<Iterator> *>>::type
array_behind(bounds<Iterator>)
{
    return {};
}

} // namespace detail
} // namespace nclce

#endif
