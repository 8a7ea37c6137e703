"""The searches that need no `Text` to be kept."""

from collections.abc import Iterable
from typing import Any

from ._alphabet import Alphabet
from ._handle import Comparator
from ._library import new_filter
from ._reading import Key
from ._results import Records
from ._source import Source


def runs(
    seq: Iterable[Any],
    *,
    min_period: int | None = None,
    max_period: int | None = None,
    min_length: int | None = None,
    min_copies: int | None = None,
    key: Key | None = None,
    cmp: Comparator | None = None,
    alphabet: Alphabet | None = None,
    threads: int = 1,
) -> Records:
    """Every maximal repetition in `seq`, sorted by start and then by period.

    Returns a structured array with the fields `start`, `length` and `period`. `min_copies` counts
    whole periods. The other arguments are those of `Text`, but a contiguous array is not copied.
    """
    limits = new_filter(min_period, max_period, min_length, min_copies)
    return Source(seq, key=key, cmp=cmp, alphabet=alphabet, threads=threads, copy=False).runs(
        limits
    )
