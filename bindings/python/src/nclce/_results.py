"""The arrays that calls return."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._handle import Handle
from ._library import ffi, lib

Records: TypeAlias = NDArray[np.void]


def fields(*names: str) -> np.dtype[np.void]:
    # Signed, unlike size_t, because NumPy turns a mix of signed and unsigned into floats.
    return np.dtype([(name, np.intp) for name in names])


RUN = fields("start", "length", "period")
SPAN = fields("start", "length")


def take(
    handle: Handle, function: Callable[..., int], inputs: Sequence[Any], *outputs: Any
) -> Records:
    """Calls a function that allocates runs, and wraps its memory without a copy."""
    found, count = ffi.new("nclce_run **"), ffi.new("size_t *")
    try:
        handle.compute(function, *inputs, found, count, *outputs)
    finally:
        # A call may succeed and still be followed by KeyboardInterrupt.
        memory = ffi.gc(found[0], lib.nclce_runs_free)
    if not count[0]:
        return np.empty(0, RUN)
    return np.frombuffer(ffi.buffer(memory, count[0] * RUN.itemsize), RUN)
