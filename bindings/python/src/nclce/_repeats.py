"""Repeats with mismatches and gaps."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ._elements import Positions
from ._library import check_periods, ffi, size
from ._reading import read, reusable
from ._results import COUNTS, Records
from ._source import Options, Source

if TYPE_CHECKING:
    from typing_extensions import Unpack

_REPEAT = np.dtype([*COUNTS.descr, ("copies", float), ("identity", float), ("consensus", object)])


def repeats(
    seq: Iterable[Any],
    *,
    match: int = 2,
    mismatch: int = 7,
    gap: int = 7,
    min_score: int = 50,
    min_period: int = 1,
    max_period: int = 2000,
    **options: "Unpack[Options]",
) -> Records:
    """The tandem repeats of `seq` whose copies may differ, sorted by start and then by period.

    A stretch is aligned with its consensus repeated for ever. It gains `match` for each equal pair,
    and loses `mismatch` for each unequal one and `gap` for each symbol without a partner. The
    defaults suit DNA. The options are those of `runs`.

    Returns a structured array with the fields `start`, `length`, `period`, `score`, `matches`,
    `mismatches`, `gaps`, `copies`, `identity` and `consensus`. The last is a string or bytes if
    `seq` is, and otherwise a list of its elements.
    """
    scoring = _new_scoring(
        match=match,
        mismatch=mismatch,
        gap=gap,
        min_score=min_score,
        min_period=min_period,
        max_period=max_period,
    )
    seq = reusable(seq)
    counts, units = Source(seq, copy=False, **options).repeats(scoring)
    found = np.empty(len(counts), _REPEAT)
    found[list(COUNTS.names or ())] = counts
    found["copies"] = counts["length"] / counts["period"]
    columns = counts["matches"] + counts["mismatches"] + counts["gaps"]
    found["identity"] = counts["matches"] / columns
    if units:
        found["consensus"] = np.fromiter(map(_speller(seq, options), units), object, len(units))
    return found


def _new_scoring(**fields: int) -> Any:
    scoring = ffi.new("nclce_scoring *")
    scoring.struct_size = ffi.sizeof("nclce_scoring")
    for name, value in fields.items():
        # C would read 0 as the default.
        setattr(scoring, name, size(name, value, least=1))
    check_periods(scoring)
    return scoring


def _speller(seq: Any, options: Options) -> Callable[[Positions], Any]:
    """A function from positions to the elements there."""
    if isinstance(seq, str | bytes | bytearray):
        join: Callable[[Any], Any] = "".join if isinstance(seq, str) else bytes
        # The case of a letter would be that of whichever copy it came from.
        folds_case = options.get("alphabet") is not None and options.get("key") is None

        def spell(unit: Positions) -> Any:
            word = join(map(seq.__getitem__, unit.tolist()))
            return word.upper() if folds_case else word

        return spell
    # With a callback, the elements may be anything that iterating gives, such as a matrix's rows.
    elements = read(list(seq) if options.get("key") or options.get("cmp") else seq)
    values = elements.values
    if isinstance(values, np.ndarray):
        # No repeat holds a null.
        return lambda unit: replace(elements, values=values[unit], missing=None).objects()
    return lambda unit: list(map(values.__getitem__, unit.tolist()))
