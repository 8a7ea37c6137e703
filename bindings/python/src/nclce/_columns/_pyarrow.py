"""The `Reader` of Arrow's arrays, which may be sliced or chunked."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .._elements import Elements, Mask, Positions, nullable
from .._symbol import NOTHING

COLUMNS = (pa.Array, pa.ChunkedArray)

_TEXT = (pa.string(), pa.large_string())
_BINARY = (pa.binary(), pa.large_binary())
_VIEWS = {"string_view": pa.large_string(), "binary_view": pa.large_binary()}
_LISTS = ("list", "large_list", "fixed_size_list", "list_view", "large_list_view")


def elements(column: Any) -> Elements:
    column = _decoded(column)
    kind = column.type
    if pa.types.is_integer(kind) or pa.types.is_boolean(kind):
        if not column.null_count:
            return Elements(_to_numpy(column))
        return Elements(_to_numpy(column.fill_null(pa.scalar(0).cast(kind))), _nulls(column))
    if pa.types.is_time(kind):
        # Only Arrow's own scalars keep the nanoseconds.
        return Elements(list(column))
    if pa.types.is_floating(kind) or _name(kind).startswith(("date", "timestamp", "duration")):
        return Elements(_to_numpy(column), _nulls(column) if column.null_count else None)
    if kind in _TEXT + _BINARY:
        coded = _one_chunk(_large(column)).dictionary_encode()
        dictionary = [*coded.dictionary.to_pylist(), NOTHING]
        return Elements(_to_numpy(coded.indices.fill_null(-1)), dictionary=dictionary)
    return nullable(column.to_pylist())


def holds_rows(column: Any) -> bool:
    kind = _decoded(column[:0]).type
    return kind in _TEXT + _BINARY or _name(kind) in _LISTS


def rows(column: Any) -> tuple[Elements, Positions] | None:
    column = _decoded(column)
    if _name(column.type) in _LISTS:
        return elements(pc.list_flatten(column)), _lengths(pc.list_value_length(column))
    if column.type not in _TEXT + _BINARY:
        return None
    # A null may still have bytes under it.
    column = _one_chunk(_large(column).fill_null(""))
    joined = memoryview(b"")
    if len(column):
        _, offsets, data = column.buffers()
        bounds = np.frombuffer(offsets, np.int64, len(column) + 1, 8 * column.offset)
        joined = memoryview(data or b"")[bounds[0] : bounds[-1]]
    lengths = _lengths(pc.binary_length(column))
    if column.type in _BINARY:
        return Elements(np.frombuffer(joined, np.uint8)), lengths
    text = str(joined, "utf-8")
    return Elements(text), lengths if text.isascii() else _lengths(pc.utf8_length(column))


def select(column: Any, kept: Mask) -> Any:
    if _name(column.type) in _VIEWS:
        return _decoded(column).filter(kept).cast(column.type)
    if _name(column.type) == "run_end_encoded":
        selected = select(pc.run_end_decode(column), kept)
        return pc.run_end_encode(selected, run_end_type=column.type.run_end_type)
    return column.filter(kept)


def _name(kind: Any) -> str:
    return str(kind).partition("<")[0]


def _decoded(column: Any) -> Any:
    """The same values, stored plainly."""
    kind = column.type
    if isinstance(kind, pa.BaseExtensionType):
        chunks = [chunk.storage for chunk in getattr(column, "chunks", [column])]
        return _decoded(pa.chunked_array(chunks, kind.storage_type))
    if pa.types.is_dictionary(kind):
        chunks = getattr(column, "chunks", [column]) or [pa.nulls(0, kind)]
        return pa.chunked_array([_decoded(part.dictionary).take(part.indices) for part in chunks])
    if _name(kind) == "run_end_encoded":
        return _decoded(pc.run_end_decode(column))
    return column.cast(_VIEWS[_name(kind)]) if _name(kind) in _VIEWS else column


def _large(column: Any) -> Any:
    """Strings with 64-bit offsets, so that chunks of any size can be joined."""
    return column.cast(pa.large_string() if column.type in _TEXT else pa.large_binary())


def _one_chunk(column: Any) -> Any:
    if isinstance(column, pa.Array):
        return column
    return column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()


def _to_numpy(column: Any) -> Any:
    return _one_chunk(column).to_numpy(zero_copy_only=False)


def _nulls(column: Any) -> Any:
    return _to_numpy(column.is_null())


def _lengths(counts: Any) -> Any:
    return _to_numpy(counts.fill_null(0) if counts.null_count else counts)
