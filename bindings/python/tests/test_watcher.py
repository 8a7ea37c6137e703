"""`nclce.Watcher`, against the batch runs of every prefix."""

import copy
import pickle
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nclce

ALPHABETS = [
    (0, 1, 2),
    (-(2**63), 2**63 - 1, 2**64 - 1),
    (-(2**62) - 1, -(2**62), "a"),
    ("a", None, (1, 2)),
    (np.int8(-1), np.uint64(2**64 - 1), 255),
]


def report(prefix, limits):
    def passed_at(run):
        start, _, period = run
        copies = max(limits.get("min_copies", 0), 2)
        return start + max(copies * period, limits.get("min_length", 0)), period

    ending = [run for run in nclce.runs(prefix, **limits).tolist() if sum(run[:2]) == len(prefix)]
    return min(ending, key=passed_at, default=None)


@given(oracle.small_words, oracle.filters)
def test_push_reports_the_runs_of_every_prefix(word, limits):
    limits = {"max_period": 40} | limits
    expected = [report(word[: end + 1], limits) for end in range(len(word))]
    watcher = nclce.Watcher(**limits)
    for alphabet in ALPHABETS:
        assert [watcher.push(alphabet[x]) for x in word] == expected
        watcher.reset()


@given(oracle.words(st.integers(0, 9)), st.integers(1, 6))
def test_objects_that_are_forgotten_behave_as_integers_do(word, max_period):
    by_object, by_integer = nclce.Watcher(max_period), nclce.Watcher(max_period)
    assert [by_object.push(str(x)) for x in word] == [by_integer.push(x) for x in word]


@pytest.mark.parametrize("period", [1, 2, 17, 100])
def test_objects_are_remembered_for_a_whole_period(period):
    for start in range(period + 1):
        tokens = [str(x) for x in [*range(-start, period), *range(period)]]
        assert nclce.Watcher(period).extend(tokens) == (start, 2 * period, period)


def test_old_objects_are_let_go():
    class Token:
        pass

    watcher, alive = nclce.Watcher(max_period=10), weakref.WeakSet()
    for _ in range(1000):
        alive.add(token := Token())
        watcher.push(token)
    assert len(alive) <= 20


@given(oracle.small_words, oracle.filters)
def test_extend_stops_where_push_first_reports(word, limits):
    watcher = nclce.Watcher(**{"max_period": 40} | limits)
    expected = next(filter(None, map(watcher.push, word)), None)
    array = np.array(word, "u8")
    strided = array.astype(">i2").repeat(2)[::2]
    for tokens in word, bytes(word), "".join(map(str, word)), array, strided, ~array, array / 2:
        watcher.reset()
        assert watcher.extend(tokens) == expected
        assert watcher.position == (expected.end if expected else len(word))


def test_extend_leaves_the_rest_in_an_iterator():
    tokens = iter([7, 8, 7, 8, 9])
    assert nclce.Watcher(4).extend(tokens) == (0, 4, 2)
    assert list(tokens) == [9]


@given(oracle.small_words, oracle.filters, st.integers(0, 20))
def test_feed_takes_every_token(word, limits, cut):
    limits = {"max_period": 40} | limits
    for form in list, iter, bytes, lambda part: list(map(str, part)):
        watcher = nclce.Watcher(**limits)
        assert watcher.feed(form(word[:cut])) == report(word[:cut], limits)
        assert watcher.feed(form(word[cut:])) == (report(word, limits) if word[cut:] else None)
        assert watcher.position == len(word)


@given(oracle.small_words, oracle.small_words, oracle.small_words, st.integers(1, 8))
def test_a_copy_goes_its_own_way(prompt, left, right, max_period):
    for alphabet, duplicate in ((0, 1, 2), copy.copy), ("abc", copy.copy), ("abc", copy.deepcopy):
        original = nclce.Watcher(max_period, key=alphabet.__getitem__)
        original.feed(prompt)
        other = duplicate(original)
        for k in range(max(len(left), len(right))):
            for watcher, branch in (original, left), (other, right):
                if k < len(branch):
                    expected = report(prompt + branch[: k + 1], {"max_period": max_period})
                    assert watcher.push(branch[k]) == expected


def test_key_sees_only_the_tokens_that_are_taken():
    seen = []
    watcher = nclce.Watcher(4, key=lambda token: seen.append(token) or token["id"])
    assert watcher.push({"id": 1}) is None
    assert watcher.extend([{"id": 1}, {"id": 2}]) == (0, 2, 1)
    assert len(seen) == 2
    assert nclce.Watcher(4, key=lambda x: x % 10).feed(np.array([1, 11, 21])) == (0, 3, 1)


def test_extend_and_push_share_one_sequence():
    watcher = nclce.Watcher(max_period=300_000)
    assert watcher.extend(np.tile(np.arange(300_000, dtype="u4"), 2)[:-1]) is None
    run = watcher.push(299_999)
    assert (run.start, run.length, run.period, run.end) == (0, 600_000, 300_000, 600_000)


def test_a_bad_token_is_not_taken():
    watcher = nclce.Watcher(4)
    watcher.push(1)
    for token in [1], np.array([1, 2]):
        with pytest.raises(TypeError):
            watcher.push(token)
    assert watcher.push(1) == (0, 2, 1)


def test_threads_take_turns():
    watcher = nclce.Watcher(4)
    with ThreadPoolExecutor(2) as pool:
        reports = list(pool.map(watcher.push, [7] * 500))
    assert sorted(run.length for run in reports if run) == list(range(2, 501))


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda: nclce.Watcher(max_period=0), ValueError),
        (lambda: nclce.Watcher(max_period=None), TypeError),
        (lambda: nclce.Watcher(max_period=2, min_period=3), ValueError),
        (lambda: nclce.Watcher(max_period=10**30), MemoryError),
        (lambda: nclce.Watcher(4).extend(np.zeros((2, 2), int)), ValueError),
        (lambda: nclce.Watcher(4).extend({1, 2}), TypeError),
        (lambda: pickle.dumps(nclce.Watcher(4)), TypeError),
    ],
)
def test_errors(call, error):
    with pytest.raises(error):
        call()
