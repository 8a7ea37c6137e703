"""The one rule for what a symbol is.

`symbol(element)` is a dictionary key that is the same for two elements exactly if they are the
same symbol. An element that equals nothing, not even itself, gives `NOTHING`.

Python hashes a number by its remainder modulo 2^61 - 1, so anyone can write down many large ones
that collide, and make a dictionary quadratic. Their keys hold their digits as strings instead.
"""

import contextlib
import enum
import operator
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import chain
from typing import Any, TypeAlias

import numpy as np

Rule: TypeAlias = Callable[[Any], Any]


class _Mark(enum.Enum):
    NOTHING = enum.auto()
    DIGITS = enum.auto()


NOTHING = _Mark.NOTHING

# At most a dozen integers in this range share a hash.
_SMALLEST, _LARGEST = -(2**63), 2**64 - 1

# Spelling out a Decimal such as 1e999999999 would take for ever.
_MOST_DIGITS = 10_000


def symbol(element: Any) -> Any:
    kind: type = type(element)
    return _rule(kind)(element)


def symbols(elements: Sequence[Any]) -> Sequence[Any]:
    """The symbol of each element: `elements` itself if a quick look shows that none changes."""
    return elements if _are_symbols(elements) else list(map(symbol, elements))


def _are_symbols(elements: Sequence[Any]) -> bool:
    kinds = set(map(type, elements))
    if kinds == {tuple}:
        parts = list(chain.from_iterable(elements))
        return _are_symbols(parts) and NOTHING not in parts
    if any(_rule(kind) is not _itself for kind in kinds - {int}):
        return False
    integers = [element for element in elements if type(element) is int] if int in kinds else [0]
    return min(integers) >= _SMALLEST and max(integers) <= _LARGEST


@lru_cache(maxsize=256)
def _rule(kind: type) -> Rule:
    if issubclass(kind, str | bytes) or kind is type(None):
        return _itself
    if issubclass(kind, np.generic):
        return _numpy_scalar
    equality: object = kind.__eq__
    for base, rule in _BUILT_IN.items():
        if issubclass(kind, base):
            # A subclass may have an equality of its own.
            return rule if equality is base.__eq__ else _object
    if hasattr(kind, "as_py") and hasattr(kind, "is_valid"):
        return _arrow_scalar
    if hasattr(kind, "__index__") or hasattr(kind, "__array__"):
        return _boxed
    return _itself if equality is object.__eq__ else _object


def _itself(element: Any) -> Any:
    return element


def _object(element: Any) -> Any:
    # pandas' NA answers a comparison with itself, and its NaT with False.
    same = element == element
    return NOTHING if same is False or same is np.False_ or same is element else element


def _integer(element: Any) -> Any:
    value = int.__index__(element)
    return value if _SMALLEST <= value <= _LARGEST else (_Mark.DIGITS, hex(value))


def _float(value: float) -> Any:
    if value.is_integer():
        return _integer(int(value))
    return value if value == value else NOTHING


def _complex(value: complex) -> Any:
    return _object(value) if value.imag else symbol(value.real)


def _ratio(value: Any) -> Any:
    numerator, denominator = value.as_integer_ratio()
    if denominator == 1:
        return _integer(numerator)
    with contextlib.suppress(OverflowError):
        nearest = numerator / denominator
        if nearest.as_integer_ratio() == (numerator, denominator):
            return nearest
    return _Mark.DIGITS, hex(numerator), hex(denominator)


def _decimal(value: Decimal) -> Any:
    if not value.is_finite():
        return NOTHING if value.is_nan() else float(value)
    return value if value and abs(value.adjusted()) > _MOST_DIGITS else _ratio(value)


def _collection(kind: type) -> Rule:
    def rule(members: Any) -> Any:
        keys = kind(map(symbol, members))
        return NOTHING if any(key is NOTHING for key in keys) else keys

    return rule


def _numpy_scalar(value: Any) -> Any:
    # item() would turn some times into integers and NaT into None, and leaves a long double as is.
    if isinstance(value, np.datetime64 | np.timedelta64):
        return _object(value)
    if isinstance(value, np.complexfloating):
        return _complex(value)  # type: ignore[arg-type]
    if isinstance(value, np.longdouble):
        return _ratio(value) if np.isfinite(value) else _float(float(value))
    return symbol(tuple(value) if value.dtype.names else value.item())


def _arrow_scalar(scalar: Any) -> Any:
    if not scalar.is_valid:
        return NOTHING
    # Python's times have no nanoseconds, and its lists and dictionaries no hash.
    if scalar.type.num_fields or str(scalar.type) == "time64[ns]":
        return scalar
    return symbol(scalar.as_py())


def _boxed(element: Any) -> Any:
    """A value inside an object, such as an element of a tensor, which hashes by identity."""
    if isinstance(element, np.ndarray) and element.ndim == 0:
        return NOTHING if np.ma.is_masked(element) else symbol(element[()])
    with contextlib.suppress(TypeError):
        return _integer(operator.index(element))
    if not hasattr(element, "__array__") or _hashes_by_value(element):
        return _object(element)
    array = np.asanyarray(element)
    if array.ndim:
        raise TypeError(
            f"{type(element).__name__} is an array, not a symbol; it needs key= or cmp="
        )
    return _boxed(array)


def _hashes_by_value(element: Any) -> bool:
    try:
        return hash(element) not in (id(element), object.__hash__(element))
    except TypeError:
        return False


_BUILT_IN: dict[type, Rule] = {
    int: _integer,
    float: _float,
    complex: _complex,
    Fraction: _ratio,
    Decimal: _decimal,
    tuple: _collection(tuple),
    frozenset: _collection(frozenset),
}
