"""Readers for the columns of Arrow, pandas and Polars.

Their own conversions to NumPy turn integers into floats when there is a null. A reader is
imported only once a column of its library has been passed, so none of them is a dependency.
"""

import importlib
from functools import lru_cache
from typing import Any, Protocol

from .._elements import Elements, Mask, Positions


class Reader(Protocol):
    COLUMNS: tuple[type, ...]

    def elements(self, column: Any) -> Elements:
        """The column as one sequence."""

    def holds_rows(self, column: Any) -> bool:
        """Whether it is a column of lists or strings."""

    def rows(self, column: Any) -> tuple[Elements, Positions] | None:
        """Its rows joined, and their lengths. None if it keeps them as separate objects."""

    def select(self, column: Any, kept: Mask) -> Any:
        """A column of the same kind with only some of the elements."""


def reader_of(seq: object) -> Reader | None:
    kind: type = type(seq)
    return _reader(kind)


@lru_cache(maxsize=256)
def _reader(kind: type) -> Reader | None:
    for base in kind.__mro__:
        library = base.__module__.partition(".")[0]
        if library in ("pandas", "polars", "pyarrow"):
            reader: Reader = importlib.import_module(f"._{library}", __name__)
            return reader if issubclass(kind, reader.COLUMNS) else None
    return None
