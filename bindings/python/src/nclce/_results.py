"""The arrays that calls return."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._elements import Positions
from ._handle import Handle
from ._library import ffi, lib

Records: TypeAlias = NDArray[np.void]


def fields(*names: str) -> np.dtype[np.void]:
    # Signed, unlike size_t, because NumPy turns a mix of signed and unsigned into floats.
    return np.dtype([(name, np.intp) for name in names])


RUN = fields("start", "length", "period")
SPAN = fields("start", "length")
COUNTS = fields("start", "length", "period", "score", "matches", "mismatches", "gaps")

_ROW = fields(*COUNTS.names or (), "unit")


def take(
    handle: Handle, function: Callable[..., int], inputs: Sequence[Any], *outputs: Any
) -> Records:
    """Calls a function that allocates runs, and wraps its memory without a copy."""
    memory, count = _allocated(
        "nclce_run **", lib.nclce_runs_free, handle, function, inputs, outputs
    )
    return _view(memory, count, RUN)


def take_repeats(handle: Handle, inputs: Sequence[Any]) -> tuple[Records, list[Positions]]:
    """The `COUNTS` of each repeat, and the positions of its unit."""
    memory, count = _allocated(
        "nclce_repeat **", lib.nclce_repeats_free, handle, lib.nclce_repeats, inputs, ()
    )
    # The units are copied, because a view of one would not keep the memory alive.
    rows = map(memory.__getitem__, range(count))
    units = [_view(row.unit, row.period, np.dtype(np.intp)).copy() for row in rows]
    return _view(memory, count, _ROW)[list(COUNTS.names or ())], units


def _allocated(
    c_type: str,
    free: Callable[[Any], None],
    handle: Handle,
    function: Callable[..., int],
    inputs: Sequence[Any],
    outputs: Sequence[Any],
) -> tuple[Any, int]:
    found, count = ffi.new(c_type), ffi.new("size_t *")
    try:
        handle.compute(function, *inputs, found, count, *outputs)
    finally:
        # A call may succeed and still be followed by KeyboardInterrupt.
        memory = ffi.gc(found[0], free)
    return memory, count[0]


def _view(memory: Any, count: int, dtype: np.dtype[Any]) -> NDArray[Any]:
    if not count:
        return np.empty(0, dtype)
    return np.frombuffer(ffi.buffer(memory, count * dtype.itemsize), dtype)
