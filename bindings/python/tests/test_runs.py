"""`nclce.runs` on every kind of sequence."""

import array
import collections
import gc
import importlib.metadata
import tracemalloc

import numpy as np
import oracle
import pytest
from columns import Tensor
from hypothesis import given
from hypothesis import strategies as st

import nclce

INTEGER_TYPES = [order + kind + width for order in "<>" for kind in "iu" for width in "1248"]


CONTAINERS = {
    "bytes": bytes,
    "bytearray": bytearray,
    "memoryview": lambda word: memoryview(bytes(word[::-1]))[::-1],
    "array": lambda word: array.array("h", word),
    "list": list,
    "iterator": iter,
    "deque": collections.deque,
    "tensor": Tensor,
    "huge integers": lambda word: [x << 64 for x in word],
    "mixed objects": lambda word: [(None, "a", (1, 2))[x] for x in word],
    "equal across types": lambda word: [float(x) if k % 3 else x for k, x in enumerate(word)],
    "float array": lambda word: np.array(word) / 4,
    "string array": lambda word: np.array(word).astype(str),
}


@given(oracle.small_words, oracle.filters)
def test_filters(word, limits):
    assert nclce.runs(word, **limits).tolist() == oracle.runs(word, **limits)


@given(oracle.small_words)
def test_containers(word):
    expected = oracle.runs(word)
    for name, container in CONTAINERS.items():
        assert nclce.runs(container(word)).tolist() == expected, name


@given(oracle.words(st.sampled_from("a\0éĀ\ud83d\ude00😀")).map("".join))
def test_positions_in_a_string_count_code_points(string):
    assert nclce.runs(string).tolist() == oracle.runs(string)


@given(oracle.small_words)
def test_arrays_of_any_type_stride_byte_order_and_alignment(word):
    expected = oracle.runs(word)
    for dtype in map(np.dtype, INTEGER_TYPES):
        limits = np.iinfo(dtype)
        plain = np.array([(limits.min, limits.max, limits.max // 2)[x] for x in word], dtype)
        unaligned = np.frombuffer(b"\0" + plain.tobytes(), dtype, offset=1)
        for view in plain, plain.repeat(3)[::3], plain[::-1].copy()[::-1], unaligned:
            assert nclce.runs(view).tolist() == expected


def test_booleans_and_a_stride_of_zero():
    assert nclce.runs(np.array([True, False, True, False])).tolist() == [(0, 4, 2)]
    assert nclce.runs(np.broadcast_to(7, 100)).tolist() == [(0, 100, 1)]


def test_more_objects_than_a_byte_can_number():
    assert nclce.runs([str(k) for k in range(257)] * 2).tolist() == [(0, 514, 257)]


@pytest.mark.parametrize("dtype", ["<i4", ">i4"])
def test_a_contiguous_array_is_not_copied(dtype):
    ids = np.arange(250_000).astype(dtype)
    tracemalloc.start()
    nclce.runs(ids)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < ids.nbytes / 10


@given(oracle.small_words)
def test_key_and_cmp(word):
    expected = oracle.runs(word)
    records = [{"value": x, "position": k} for k, x in enumerate(word)]

    def by_value(a, b):
        return (a["value"] - b["value"]) * 10**30

    assert nclce.runs(records, key=lambda record: record["value"]).tolist() == expected
    assert nclce.runs(records, cmp=by_value).tolist() == expected
    assert nclce.runs(word, key=lambda x: x / 10, cmp=lambda a, b: a - b).tolist() == expected


def test_key_sees_the_elements_as_they_are():
    assert nclce.runs("abAB", key=str.lower).tolist() == [(0, 4, 2)]
    assert nclce.runs(np.array([1, 11, 2], ">i4"), key=lambda x: x % 10).tolist() == [(0, 2, 1)]
    assert nclce.runs(np.eye(2)[[0, 1, 1]], key=tuple).tolist() == [(1, 2, 1)]


@pytest.mark.parametrize("seq", ["", "abc", "abab"])
def test_the_result_is_a_structured_array(seq):
    result = nclce.runs(seq)
    assert result.dtype.names == ("start", "length", "period")
    assert result["start"].dtype == np.intp
    assert result.flags.writeable


def test_a_view_keeps_the_result_alive():
    periods = nclce.runs("aabb" * 1000)["period"]
    expected = periods.tolist()
    gc.collect()
    for _ in range(10):
        nclce.runs("abcabcdd" * 1000)
    assert periods.tolist() == expected


def test_huge_limits_are_limits_like_any_other():
    assert len(nclce.runs("abab", max_period=10**30)) == 1
    assert len(nclce.runs("abab", min_copies=10**30)) == 0


@pytest.mark.parametrize(
    ("seq", "arguments", "error", "message"),
    [
        (5, {}, TypeError, "not iterable"),
        ({1, 2}, {}, TypeError, "expected a sequence"),
        ([[1], [1]], {}, TypeError, "need key= or cmp="),
        (np.zeros((2, 2), int), {}, ValueError, "one dimension"),
        ("aa", {"min_period": -1}, ValueError, "min_period must be at least 0"),
        ("aa", {"max_period": 0}, ValueError, "max_period must be at least 1"),
        ("aa", {"min_period": 3, "max_period": 2}, ValueError, "above max_period"),
        ("aa", {"min_copies": 2.5}, TypeError, "min_copies must be an integer"),
        ("aa", {"cmp": 1}, TypeError, "callable"),
        ("aa", {"cmp": lambda a, b: a == b}, TypeError, "not a bool"),
        ("aa", {"cmp": lambda a, b: None}, TypeError, "NoneType"),
    ],
)
def test_bad_arguments(seq, arguments, error, message):
    with pytest.raises(error, match=message):
        nclce.runs(seq, **arguments)


def test_the_library_and_the_package_have_one_version():
    assert nclce.__version__ == importlib.metadata.version("nclce")


def test_numpy_strings_are_strings():
    for word in np.array([b"abab"])[0], np.array(["abab"])[0]:
        assert nclce.runs(word).tolist() == [(0, 4, 2)]
        assert nclce.Watcher(max_period=2).extend(word).period == 2
