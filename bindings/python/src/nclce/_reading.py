"""Finds the elements of whatever the caller has."""

from collections.abc import Callable, Iterator, Mapping, Set
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._columns import reader_of
from ._elements import Elements, from_array, nullable
from ._symbol import NOTHING, symbol

Key: TypeAlias = Callable[[Any], Any]


def as_sequence(seq: Any) -> Any:
    """Refuses what has no order, and opens an Arrow scalar."""
    if isinstance(seq, Set | Mapping):
        raise TypeError(f"expected a sequence, not {type(seq).__name__}")
    if not (hasattr(seq, "as_py") and hasattr(seq, "is_valid")):
        return seq
    if not seq.is_valid:
        raise TypeError("expected a sequence, not a null")
    # A list stays a column, with its nulls. A string's buffer would give bytes, not code points.
    return seq.values if reader_of(getattr(seq, "values", None)) else as_sequence(seq.as_py())


def reusable(seq: Any) -> Any:
    """As `as_sequence`, for a caller that reads it twice."""
    return list(seq) if isinstance(seq, Iterator) else as_sequence(seq)


def as_array(seq: Any) -> NDArray[Any] | None:
    """A view of anything that holds its elements as an array or a buffer, or else None."""
    if hasattr(seq, "__array__"):
        array: NDArray[Any] = np.asanyarray(seq)
        return array
    try:
        return np.asarray(memoryview(seq))
    except TypeError:
        return None


def view(seq: Any) -> Elements | None:
    """The elements, or None if they can only be had by iterating."""
    # These come first, since NumPy's own strings would pass for arrays of no dimension.
    if isinstance(seq, str | list | tuple):
        return Elements(seq)
    if isinstance(seq, bytes):
        return Elements(np.frombuffer(seq, np.uint8), is_constant=True)
    if isinstance(seq, Elements):
        return seq
    if reader := reader_of(seq):
        return reader.elements(seq)
    array = as_array(seq)
    if array is None:
        return None
    return nullable(list(seq)) if _may_have_rounded(seq, array) else from_array(array)


def _may_have_rounded(seq: Any, array: NDArray[Any]) -> bool:
    """A column of any library that speaks Arrow may give floats for integers with a null."""
    is_column = hasattr(seq, "__arrow_c_array__") or hasattr(seq, "__arrow_c_stream__")
    return is_column and array.ndim == 1 and array.dtype.kind == "f" and bool(np.isnan(array).any())


def read(seq: Any, key: Key | None = None) -> Elements:
    if key is not None:
        return Elements(list(keys(seq, key)))
    elements = view(seq)
    return Elements(list(seq)) if elements is None else elements


def keys(seq: Any, key: Key) -> Iterator[Any]:
    """The key of each element as iterating gives it, computed no sooner than it is needed."""
    if isinstance(seq, Elements):
        return (NOTHING if element is NOTHING else key(element) for element in seq.objects())
    if reader_of(seq) is None:
        return (key(element) for element in seq)

    def column_key(element: Any) -> Any:
        # A column may give its nulls as None, which a key that passes them on must not make equal.
        result = key(element)
        is_null = result is None and (element is None or symbol(element) is NOTHING)
        return NOTHING if is_null else result

    return (column_key(element) for element in seq)
