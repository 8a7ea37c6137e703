"""Answers straight from the definitions, and the sequences to try them on."""

from hypothesis import strategies as st


def words(letters):
    """Lists made of repeated pieces, so that most have runs within runs."""
    pieces = st.tuples(st.lists(letters, min_size=1, max_size=5), st.integers(1, 3))
    joined = st.lists(pieces, max_size=4).map(lambda ps: [x for root, k in ps for x in root * k])
    return st.tuples(joined, st.integers(1, 2)).map(lambda pair: pair[0] * pair[1])


small_words = words(st.integers(0, 2))

filters = st.fixed_dictionaries(
    {},
    optional={
        "min_period": st.integers(0, 3),
        "max_period": st.integers(3, 30),
        "min_length": st.integers(0, 12),
        "min_copies": st.integers(0, 4),
    },
)


def separated(word, null):
    """Gives each null a value of its own."""
    return [-1 - position if x == null else x for position, x in enumerate(word)]


def common_prefix(a, b):
    return next(
        (k for k, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b))
    )


def shortest_period(word):
    return next((p for p in range(1, len(word)) if word[p:] == word[:-p]), len(word))


def runs(word, min_period=0, max_period=float("inf"), min_length=0, min_copies=0):
    word = list(word)
    return [
        (start, length, period)
        for start in range(len(word))
        for period in range(max(min_period, 1), min(max_period, (len(word) - start) // 2) + 1)
        if start == 0 or word[start - 1] != word[start - 1 + period]
        for length in [period + common_prefix(word[start:], word[start + period :])]
        if length >= max(min_length, max(min_copies, 2) * period)
        and shortest_period(word[start : start + length]) == period
    ]


def coverage(word, **limits):
    inside = {k for start, length, _ in runs(word, **limits) for k in range(start, start + length)}
    return len(inside) / max(len(word), 1)


def is_lyndon(word):
    return all(word < word[k:] for k in range(1, len(word)))


def lyndon_array(word):
    ends = range(len(word), 0, -1)
    return [next(end for end in ends if is_lyndon(word[i:end])) - i for i in range(len(word))]


def squares(word):
    """The start and the root of each occurrence."""
    return [
        (start, tuple(word[start : start + period]))
        for start in range(len(word))
        for period in range(1, (len(word) - start) // 2 + 1)
        if word[start : start + period] == word[start + period : start + 2 * period]
    ]


def local_period(word, cut):
    def fits(p):
        return all(word[k] == word[k + p] for k in range(max(cut - p, 0), min(cut, len(word) - p)))

    return next(filter(fits, range(1, len(word) + 1)))


def compare(a, b):
    return (a > b) - (a < b)
