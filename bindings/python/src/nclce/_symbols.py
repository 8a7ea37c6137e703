"""Turns what the caller has into the arrays of integers that the library reads."""

import contextlib
import mmap
from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Integers: TypeAlias = NDArray[np.integer[Any]]


def refuse_unordered(seq: object) -> None:
    if isinstance(seq, Set | Mapping):
        raise TypeError(f"expected a sequence, not {type(seq).__name__}")


def as_array(seq: Any) -> NDArray[Any] | None:
    """A view of anything that holds its elements as an array or a buffer, or else None."""
    array: NDArray[Any]
    # NumPy's own strings would pass for arrays of no dimension.
    if isinstance(seq, str):
        return None
    if isinstance(seq, bytes):
        return np.frombuffer(seq, np.uint8)
    if hasattr(seq, "__array__"):
        array = np.asanyarray(seq)
    else:
        try:
            array = np.asarray(memoryview(seq))
        except TypeError:
            return None
    if array.ndim != 1:
        raise ValueError(f"expected one dimension, not {array.ndim}")
    return array


def holds_integers(array: NDArray[Any]) -> bool:
    # A masked array's hidden values are no symbols; tolist() makes them None.
    return array.dtype.kind in "iub" and not hasattr(array, "mask")


def integers_or_objects(seq: Any) -> Integers | Sequence[Any]:
    """Integers in the same order as the elements if that is cheap, or else the elements.

    An array that is returned may be a view of `seq`, with any stride and byte order.
    """
    if isinstance(seq, str):
        return _code_points(seq)
    array = as_array(seq)
    if array is not None:
        if holds_integers(array):
            return np.asarray(array.view(np.uint8) if array.dtype.kind == "b" else array)
        seq = array.tolist()
    objects = seq if isinstance(seq, list | tuple) else list(seq)
    # Exactly int: a subclass may have an equality or an order of its own.
    if set(map(type, objects)) <= {int}:
        with contextlib.suppress(OverflowError):
            return np.array(objects, dtype=np.int64)
    return objects


def _code_points(text: str) -> Integers:
    try:
        return np.frombuffer(str.encode(text, "latin-1"), np.uint8)
    except UnicodeEncodeError:
        return np.frombuffer(str.encode(text, "utf-32-le", "surrogatepass"), "<u4")


def is_immutable(array: Integers) -> bool:
    """Whether the memory is that of `bytes` or of a file mapped read-only.

    An array's own read-only flag proves nothing, since other views may write to it.
    """
    owner: Any = array
    while isinstance(owner, np.ndarray | memoryview):
        owner = owner.base if isinstance(owner, np.ndarray) else owner.obj
    return isinstance(owner, bytes | mmap.mmap) and memoryview(owner).readonly


def number(objects: Iterable[Any]) -> tuple[Integers, list[Any]]:
    """An id for each object, equal where the objects are, and the object of each id."""
    ids: dict[Any, int] = {}
    try:
        numbered = [ids.setdefault(item, len(ids)) for item in objects]
    except TypeError as error:
        raise TypeError(f"{error}; elements that cannot be hashed need key= or cmp=") from error
    return np.array(numbered, np.min_scalar_type(len(ids))), list(ids)


def rank(ids: Integers, alphabet: Sequence[Any]) -> Integers:
    """Renumbers the result of `number` in the objects' own order."""
    order = sorted(range(len(alphabet)), key=alphabet.__getitem__)
    # Sorting says nothing about a partial order, such as that of sets or of floats with NaN.
    for low, high in pairwise(map(alphabet.__getitem__, order)):
        if not low < high:
            raise TypeError(f"the elements have no total order: {low!r} is not below {high!r}")
    ranks = np.empty(len(order), ids.dtype)
    ranks[order] = np.arange(len(order))
    return ranks[ids]
