"""Loops in a stream of tokens, caught at the token that completes them."""

import contextlib
from collections.abc import Hashable, Iterable, Iterator
from typing import Any, NamedTuple, NoReturn

import numpy as np

from ._alphabet import Alphabet, Letters
from ._elements import Elements
from ._library import check, ffi, lib, new_filter, size
from ._reading import Key, as_sequence, keys, view
from ._symbol import NOTHING, symbol
from ._turns import Shared

# The library watches 64-bit symbols. Integers in this range stand for themselves, and the
# values below it are ids for all other tokens.
_LOWEST, _HIGHEST = -(2**62), 2**63 - 1

# Tokens per call: a few milliseconds, after which Python can act on a signal.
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
                found = self.unused(1)
            if len(self._newer) >= self._reach:
                self._older, self._newer = self._newer, {}
            self._newer[token] = found
        return found

    def unused(self, count: int) -> int:
        """The least of `count` consecutive ids that nothing has had."""
        self._unused -= count
        return self._unused

    def copy(self) -> "_RecentIds":
        other = _RecentIds(self._reach)
        # The older ids never change, so they can be shared.
        other._newer, other._older, other._unused = self._newer.copy(), self._older, self._unused
        return other

    def clear(self) -> None:
        self._newer, self._older = {}, {}


class Watcher(Shared):
    """Reports the run that a growing sequence ends in, in memory proportional to `max_period`.

    The limits, `key` and `alphabet` are those of `runs`, and so is the rule for which tokens are
    equal.
    """

    def __init__(
        self,
        max_period: int,
        *,
        min_period: int | None = None,
        min_length: int | None = None,
        min_copies: int | None = None,
        key: Key | None = None,
        alphabet: Alphabet | None = None,
    ) -> None:
        max_period = size("max_period", max_period, least=1)
        limits = new_filter(min_period, max_period, min_length, min_copies)
        out = ffi.new("nclce_watcher **")
        check(lib.nclce_watcher_new(lib.NCLCE_I64, limits, out))
        self._key = key
        self._letters = None if alphabet is None else Letters(alphabet)
        self._own(out[0], _RecentIds(max_period))

    def _own(self, watcher: Any, ids: _RecentIds) -> None:
        super().__init__()
        self._watcher = ffi.gc(watcher, lib.nclce_watcher_free)
        self._ids = ids
        # Arguments made once, which the lock keeps to one thread at a time.
        self._symbol = ffi.new("long long *")
        self._consumed = ffi.new("size_t *")
        self._run = ffi.new("nclce_run *")

    @property
    def position(self) -> int:
        """The number of tokens taken since the watcher was made or reset."""
        with self._lock:
            check(lib.nclce_watcher_length(self._watcher, self._consumed))
            return int(self._consumed[0])

    def push(self, token: Any) -> Run | None:
        """Appends a token, and returns the run that the sequence now ends in, if one passes.

        Every push that continues a loop returns it again, one token longer. Of several runs, the
        one that passed first is returned, and after that the one of shortest period.
        """
        with self._lock:
            self._symbol[0] = self._symbol_of(token if self._key is None else self._key(token))
            run = self._run
            check(lib.nclce_watcher_push(self._watcher, self._symbol, 1, self._consumed, run))
            return _report(run)

    def extend(self, tokens: Iterable[Any]) -> Run | None:
        """Pushes the tokens in turn, and stops after the first that returns a run.

        The tokens after that one are not taken, and stay in `tokens` if it is an iterator.
        """
        return self._push_all(tokens, stop=True)

    def feed(self, tokens: Iterable[Any]) -> Run | None:
        """Pushes all the tokens, such as those of a prompt, and returns what the last one gave."""
        return self._push_all(tokens, stop=False)

    def reset(self) -> None:
        """Forgets the sequence. Positions start at 0 again."""
        with self._lock:
            check(lib.nclce_watcher_reset(self._watcher))
            self._ids.clear()

    def __copy__(self) -> "Watcher":
        """A watcher in the same state, which goes on by itself. It costs O(`max_period`)."""
        other, out = object.__new__(type(self)), ffi.new("nclce_watcher **")
        with self._lock:
            vars(other).update(vars(self))
            check(lib.nclce_watcher_copy(self._watcher, out))
            other._own(out[0], self._ids.copy())
        return other

    def __deepcopy__(self, memo: object) -> "Watcher":
        return self.__copy__()

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Watcher cannot be pickled")

    def _push_all(self, tokens: Iterable[Any], *, stop: bool) -> Run | None:
        push, run = lib.nclce_watcher_push, ffi.new("nclce_run *")
        with self._lock:
            for symbols, count in self._batches(as_sequence(tokens)):
                done = 0
                while done < count:
                    check(push(self._watcher, symbols + done, count - done, self._consumed, run))
                    if stop and run.period:
                        return _report(run)
                    done += self._consumed[0]
        return _report(run)

    def _batches(self, tokens: Any) -> Iterator[tuple[Any, int]]:
        """Arrays of symbols with their lengths. What needs Python code goes one at a time."""
        elements = view(tokens) if self._key is None else None
        if elements is None:
            yield from self._singly(tokens if self._key is None else keys(tokens, self._key))
            return
        for start in range(0, len(elements), _BATCH):
            batch = elements[start : start + _BATCH]
            batch = batch if self._letters is None else self._letters(batch)
            array = batch.array()
            if array is None or not _stand_for_themselves(array):
                yield from self._singly(batch.objects())
                continue
            symbols = array.astype(np.int64)
            if batch.missing is not None:
                count = int(np.count_nonzero(batch.missing))
                symbols[batch.missing] = self._ids.unused(count) + np.arange(count)
            yield ffi.from_buffer("long long[]", symbols), len(symbols)

    def _singly(self, tokens: Iterable[Any]) -> Iterator[tuple[Any, int]]:
        for token in tokens:
            self._symbol[0] = self._symbol_of(token)
            yield self._symbol, 1

    def _symbol_of(self, token: Any) -> int:
        if self._letters is not None:
            (token,) = self._letters(Elements([token])).objects()
        if type(token) is int and _LOWEST <= token <= _HIGHEST:
            return token
        if type(token) in (str, bytes):
            return self._ids[token]
        key = symbol(token)
        if key is NOTHING:
            return self._ids.unused(1)
        key = key if type(key) is int else _integer_or_same(key)
        return key if type(key) is int and _LOWEST <= key <= _HIGHEST else self._ids[key]


def _report(run: Any) -> Run | None:
    return Run(run.start, run.length, run.period) if run.period else None


def _stand_for_themselves(array: np.ndarray[Any, Any]) -> bool:
    return array.dtype.kind in "biu" and _LOWEST <= int(array.min()) <= int(array.max()) <= _HIGHEST


def _integer_or_same(key: Any) -> Any:
    """An object of the caller's may be the same dictionary key as an integer, which has no id."""
    hashed = hash(key)
    # Its == may never have been meant for an integer.
    with contextlib.suppress(AttributeError, TypeError, ValueError):
        # An integer below 2^61 - 1 is its own hash, except that -1 has that of -2.
        for integer in (hashed, -1) if hashed == -2 else (hashed,):
            if key == integer:
                return integer
    return key
