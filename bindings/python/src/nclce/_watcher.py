"""Loops in a stream of tokens, caught at the token that completes them."""

import operator
import threading
from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple, NoReturn

import numpy as np

from ._library import check, ffi, lib, new_filter, size
from ._symbols import Integers, as_array, holds_integers, refuse_unordered

# The library watches 64-bit symbols. Integers in this range stand for themselves, and the
# values below it are ids for all other tokens.
_LOWEST, _HIGHEST = -(2**62), 2**63 - 1

# Tokens per call in `extend`: a few milliseconds, after which Python can act on a signal.
_BATCH = 1 << 18


class Run(NamedTuple):
    """The tokens from `start` on, `length` in all, repeat with the shortest period `period`."""

    start: int
    length: int
    period: int

    @property
    def end(self) -> int:
        return self.start + self.length


class _RecentIds:
    """Ids for objects, the same for equal objects up to `reach` calls apart.

    The watcher's answers rest on no more than that, so older objects are let go.
    """

    def __init__(self, reach: int) -> None:
        self._reach = reach
        self._newer: dict[Hashable, int] = {}
        self._older: dict[Hashable, int] = {}
        self._unused = _LOWEST

    def __getitem__(self, token: Hashable) -> int:
        found = self._newer.get(token)
        if found is None:
            found = self._older.get(token)
            if found is None:
                found = self._unused = self._unused - 1
            if len(self._newer) >= self._reach:
                self._older, self._newer = self._newer, {}
            self._newer[token] = found
        return found

    def clear(self) -> None:
        self._newer, self._older = {}, {}


class Watcher:
    """Reports the run that a growing sequence ends in, in memory proportional to `max_period`.

    The limits are those of `runs`. A token is an integer, or anything with `__index__`, taken by
    value; or any other hashable object, which never equals an integer.
    """

    def __init__(
        self,
        max_period: int,
        *,
        min_period: int | None = None,
        min_length: int | None = None,
        min_copies: int | None = None,
    ) -> None:
        max_period = size("max_period", max_period, least=1)
        limits = new_filter(min_period, max_period, min_length, min_copies)
        out = ffi.new("nclce_watcher **")
        check(lib.nclce_watcher_new(lib.NCLCE_I64, limits, out))
        self._watcher = ffi.gc(out[0], lib.nclce_watcher_free)
        self._ids = _RecentIds(max_period)
        # Arguments made once, which the lock keeps to one thread at a time.
        self._lock = threading.RLock()
        self._symbol = ffi.new("long long *")
        self._consumed = ffi.new("size_t *")
        self._run = ffi.new("nclce_run *")

    @property
    def position(self) -> int:
        """The number of tokens taken since the watcher was made or reset."""
        with self._lock:
            check(lib.nclce_watcher_length(self._watcher, self._consumed))
            return int(self._consumed[0])

    def push(self, token: Hashable) -> Run | None:
        """Appends a token, and returns the run that the sequence now ends in, if one passes.

        Every push that continues a loop returns it again, one token longer. Of several runs, the
        one that passed first is returned, and after that the one of shortest period.
        """
        with self._lock:
            self._symbol[0] = self._symbol_of(token)
            return self._push(self._symbol, 1)

    def extend(self, tokens: Iterable[Hashable]) -> Run | None:
        """Pushes the tokens in turn, and stops after the first that returns a run.

        The tokens after that one are not taken, and stay in `tokens` if it is an iterator.
        """
        refuse_unordered(tokens)
        array = as_array(tokens)
        with self._lock:
            if array is None:
                return self._push_each(tokens)
            for start in range(0, len(array), _BATCH):
                if run := self._push_array(array[start : start + _BATCH]):
                    return run
            return None

    def reset(self) -> None:
        """Forgets the sequence. Positions start at 0 again."""
        with self._lock:
            check(lib.nclce_watcher_reset(self._watcher))
            self._ids.clear()

    def __reduce__(self) -> NoReturn:
        # Without this, copy.copy would give two objects that share one sequence.
        raise TypeError("a Watcher cannot be copied or pickled")

    def _symbol_of(self, token: Any) -> int:
        if type(token) is not int:
            if not hasattr(token, "__index__"):
                return self._ids[token]
            token = operator.index(token)
        return token if _LOWEST <= token <= _HIGHEST else self._ids[token]

    def _push_each(self, tokens: Iterable[Hashable]) -> Run | None:
        return next(filter(None, map(self.push, tokens)), None)

    def _push_array(self, array: Integers) -> Run | None:
        if not holds_integers(array) or int(array.min()) < _LOWEST or int(array.max()) > _HIGHEST:
            return self._push_each(array.tolist())
        return self._push(ffi.from_buffer(np.ascontiguousarray(array, np.int64)), len(array))

    def _push(self, symbols: Any, count: int) -> Run | None:
        run = self._run
        check(lib.nclce_watcher_push(self._watcher, symbols, count, self._consumed, run))
        return Run(run.start, run.length, run.period) if run.period else None
