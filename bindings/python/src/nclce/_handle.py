"""Owns an `nclce_text`, and carries Python's exceptions across calls into it.

Signals reach a call in one of three ways: through a comparator, which is Python code; through the
progress callback (`Handle.ask`); or through a main thread left free to wait (`Handle.compute`).

An exception cannot unwind through the library. A callback that raises therefore cancels the call,
and the exception is raised again once the call has returned. It is cffi's `onerror` that catches
it, as a `try` in the callback would miss a KeyboardInterrupt raised on entry to the function.
"""

import contextlib
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from types import TracebackType
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._interrupt import interruptibly, receives_signals
from ._library import check, ffi, lib
from ._turns import Shared

Comparator: TypeAlias = Callable[[Any, Any], float]
Options: TypeAlias = Mapping[int, int]

_BOOLEANS = (bool, np.bool_)

# On fewer integers than this, a pass ends before anyone would reach for Ctrl-C.
_LONG = 1 << 18


class CallbacksForbidden(RuntimeError):
    """The process may not have memory that is both writable and executable, which cffi needs."""


class _Failure:
    """The first exception in a callback. Apart from `Handle`, so that they form no cycle."""

    def __init__(self) -> None:
        self.text = ffi.NULL
        self.error: BaseException | None = None

    def callback(self, signature: str, function: Callable[..., Any]) -> Any:
        try:
            return ffi.callback(signature, function, onerror=self._record)
        except MemoryError as error:
            raise CallbacksForbidden("this process may not make callbacks from C") from error

    def _record(self, _: type, error: BaseException, traceback: TracebackType | None) -> None:
        if self.error is None:
            self.error = error.with_traceback(traceback)
        lib.nclce_cancel(self.text)


def _handle_signals(done: int, total: int, context: Any) -> None:
    """Python runs signal handlers, Ctrl-C's included, on entry to any function."""


class Handle(Shared):
    """A text in the library, with everything it borrows. Threads take turns at it.

    Both methods call `function(text, *arguments)` without the GIL, and raise if it failed. Each
    pointer among the arguments must keep its own memory alive.
    """

    def __init__(
        self,
        constructor: Callable[..., int],
        arguments: Sequence[Any],
        options: Options,
        failure: _Failure,
        *,
        watch_signals: bool,
    ) -> None:
        super().__init__()
        self._constructor, self._borrowed, self._options = constructor, arguments, options
        self._failure = failure
        self._watch_signals = watch_signals
        self._progress: Any = None
        self._open()

    def compute(self, function: Callable[..., int], *arguments: Any) -> None:
        """For a pass over the whole text.

        A helper thread costs less here than the progress callback, which would wait for the GIL
        up to a thousand times.
        """

        # It refers to `self`, which keeps the symbols alive if a second Ctrl-C abandons the helper.
        def call() -> int:
            return function(self._text, *arguments)

        if self._watch_signals and receives_signals():
            cancel = partial(lib.nclce_cancel, self._text)
            self._run(partial(interruptibly, call, cancel), ffi.NULL)
        else:
            self._run(call, ffi.NULL)

    def ask(self, function: Callable[..., int], *arguments: Any) -> None:
        """For a question that takes less time than starting a thread, unless it builds an index."""
        listen = self._watch_signals and receives_signals()
        progress = self._listener() if listen else ffi.NULL
        self._run(partial(function, self._text, *arguments), progress)

    def _open(self) -> None:
        out = ffi.new("nclce_text **")
        check(self._constructor(*self._borrowed, out))
        self._text = ffi.gc(out[0], lib.nclce_free)
        self._failure.text, self._failure.error = out[0], None
        for option, value in self._options.items():
            check(lib.nclce_set_option(self._text, option, value))

    def _recover(self) -> None:
        # The old text may be busy for ever, but it held nothing that cannot be built again.
        super()._recover()
        self._open()

    def _listener(self) -> Any:
        """The progress callback. Where there can be none, a signal waits for the call to end."""
        if self._progress is None:
            self._progress = ffi.NULL
            with contextlib.suppress(CallbacksForbidden):
                self._progress = self._failure.callback("nclce_progress_fn", _handle_signals)
        return self._progress

    def _run(self, call: Callable[[], int], progress: Any) -> None:
        failure = self._failure
        with self._lock:
            check(lib.nclce_set_progress(self._text, progress, ffi.NULL))
            # Done before a call, because a signal could skip it after one.
            check(lib.nclce_resume(self._text))
            try:
                status = call()
                if failure.error is not None:
                    raise failure.error
            finally:
                failure.error = None
        check(status)


def over_array(symbols: NDArray[Any], options: Options) -> Handle:
    """Reads a contiguous array in place, in the machine's byte order."""
    kind = "I" if symbols.dtype.kind == "i" else "U"
    integer_type = getattr(lib, f"NCLCE_{kind}{8 * symbols.itemsize}")
    arguments = ffi.from_buffer(symbols), len(symbols), integer_type, 0
    is_long = len(symbols) >= _LONG
    return Handle(lib.nclce_new_integers, arguments, options, _Failure(), watch_signals=is_long)


def by_position(items: Sequence[Any], cmp: Comparator) -> Callable[..., int]:
    def compare(i: int, j: int, context: Any = None) -> int:
        order = cmp(items[i], items[j])
        if isinstance(order, _BOOLEANS):
            raise TypeError("cmp must return a negative, zero or positive number, not a bool")
        if order == 0:
            return 0
        return -1 if order < 0 else 1

    return compare


def over_order(items: Sequence[Any], cmp: Comparator, options: Options) -> Handle:
    failure = _Failure()
    compare = failure.callback("nclce_compare_at_fn", by_position(items, cmp))
    arguments = len(items), compare, ffi.NULL
    # Every comparison runs Python code, and so the signal handlers too.
    return Handle(lib.nclce_new_indexed, arguments, options, failure, watch_signals=False)
