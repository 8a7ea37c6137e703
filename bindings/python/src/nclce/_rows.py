"""Many sequences, joined into one."""

from collections.abc import Sequence
from itertools import chain, compress
from operator import attrgetter
from typing import Any

import numpy as np

from ._columns import reader_of
from ._elements import Elements, Positions, from_array
from ._reading import as_array, as_sequence, read
from ._symbol import NOTHING, symbol

_NULL_TYPES = {type(None), type(NOTHING)}


def join(sequences: Any) -> tuple[Elements, Positions]:
    """All the elements, and the rows' bounds: row k is from `bounds[k]` to `bounds[k + 1]`."""
    elements, lengths = _join(as_sequence(sequences))
    bounds = np.zeros(len(lengths) + 1, np.intp)
    np.cumsum(lengths, dtype=np.intp, out=bounds[1:])
    return elements, bounds


def holds_rows(seq: Any) -> bool:
    """Whether it is plainly many sequences. A list of strings is not: it may be one of words."""
    if reader := reader_of(seq):
        return reader.holds_rows(seq)
    if isinstance(seq, str | bytes):
        return False
    array = None if isinstance(seq, list | tuple) else as_array(seq)
    if array is not None and (array.ndim != 1 or array.dtype.kind != "O"):
        return array.ndim == 2
    first = next((element for element in seq if element is not None), None)
    return isinstance(first, list) or reader_of(first) is not None or getattr(first, "ndim", 0) > 0


def _join(sequences: Any) -> tuple[Elements, Positions]:
    if isinstance(sequences, str | bytes):
        raise TypeError(f"expected many sequences, not one {type(sequences).__name__}")
    if hasattr(sequences, "columns"):
        raise TypeError(f"expected one column, not a whole {type(sequences).__name__}")
    if reader := reader_of(sequences):
        return reader.rows(sequences) or _join_objects(reader.elements(sequences).objects())
    array = None if isinstance(sequences, list | tuple) else as_array(sequences)
    if array is None:
        return _join_objects(list(sequences))
    if array.ndim == 1:
        return _join_objects(from_array(array).objects())
    if array.ndim != 2:
        raise ValueError(f"expected two dimensions, not {array.ndim}")
    # A matrix stays two-dimensional whatever is done to it.
    array = np.asarray(array) if isinstance(array, np.matrix) else array
    return from_array(array.ravel()), np.full(len(array), array.shape[1])


def _join_objects(rows: Sequence[Any]) -> tuple[Elements, Positions]:
    """The usual kinds of row are joined with no Python loop."""
    is_present = ~np.fromiter(map(_NULL_TYPES.__contains__, map(type, rows)), bool, len(rows))
    rows = list(compress(rows, is_present.tobytes()))
    elements = _join_alike(rows)
    if elements is None:
        rows = list(map(_read_row, rows))
        elements = _join_elements(rows)
    lengths = np.zeros(len(is_present), np.intp)
    lengths[is_present] = np.fromiter(map(len, rows), np.intp, len(rows))
    return elements, lengths


def _join_alike(rows: Sequence[Any]) -> Elements | None:
    kinds = set(map(type, rows))
    if kinds <= {str}:
        return Elements("".join(rows))
    if kinds <= {bytes, bytearray}:
        return read(b"".join(rows))
    if kinds <= {list, tuple}:
        return Elements(list(chain.from_iterable(rows)))
    # Arrays of different types would be joined as floats, or as strings.
    if kinds == {np.ndarray} and set(map(attrgetter("dtype", "ndim"), rows)) == {
        (rows[0].dtype, 1)
    }:
        return from_array(np.concatenate(rows))
    return None


def _read_row(row: Any) -> Elements:
    is_iterable = hasattr(row, "__iter__") or hasattr(row, "__getitem__")
    if not getattr(row, "is_valid", True) or (not is_iterable and symbol(row) is NOTHING):
        return Elements(())
    if not (is_iterable or hasattr(row, "__array__") or hasattr(row, "as_py")):
        raise TypeError(f"expected many sequences, but a row is {type(row).__name__}")
    return read(as_sequence(row))


def _join_elements(rows: Sequence[Elements]) -> Elements:
    rows = [row for row in rows if len(row)]
    if all(row.missing is None and row.dictionary is None for row in rows):
        alike = _join_alike([row.values for row in rows])
        if alike is not None:
            return alike
    return Elements(list(chain.from_iterable(row.objects() for row in rows)))
