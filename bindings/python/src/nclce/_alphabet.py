"""The letters of DNA and protein: case is folded, and an unknown letter equals nothing."""

import string
from typing import Any, Literal, TypeAlias

import numpy as np

from ._elements import Elements
from ._library import choice
from ._symbol import NOTHING, symbol

Alphabet: TypeAlias = Literal["dna", "rna", "protein"]

_KNOWN = {"dna": "ACGTU", "rna": "ACGTU", "protein": string.ascii_uppercase.replace("X", "")}
_BARRIERS = {
    name: bytes(chr(code) not in known for code in range(256)) for name, known in _KNOWN.items()
}

# Each letter in upper case, and 0 for what is no letter.
_LETTERS = string.ascii_letters + "*-."
_UPPER = bytes(ord(chr(code).upper()) if chr(code) in _LETTERS else 0 for code in range(256))
_GAP = ord("-")


class Letters:
    """Reads elements as the letters of one alphabet."""

    def __init__(self, alphabet: str) -> None:
        self._barriers = choice("alphabet", alphabet, _BARRIERS)

    def __call__(self, elements: Elements) -> Elements:
        upper = _codes(elements).translate(_UPPER)
        if (position := upper.find(0)) >= 0:
            (element,) = elements[position : position + 1].objects()
            raise ValueError(f"{element!r} is no sequence letter: expected a letter, *, - or .")
        barriers = np.frombuffer(upper.translate(self._barriers), np.bool_)
        return Elements(np.frombuffer(upper, np.uint8), barriers, is_constant=True)


def _codes(elements: Elements) -> bytes:
    if isinstance(elements.values, str):
        return str.encode(elements.values, "ascii", "replace")
    array = elements.array()
    if array is None or array.dtype.kind not in "iu":
        return bytes(map(_code, elements.objects()))
    codes = array.clip(0, 127).astype(np.uint8, copy=False)
    if elements.missing is not None:
        codes[elements.missing] = _GAP
    return codes.tobytes()


def _code(element: Any) -> int:
    key = symbol(element)
    if key is NOTHING:
        return _GAP
    if isinstance(key, str | bytes) and len(key) == 1:
        key = ord(key)
    return key if type(key) is int and 0 <= key < 256 else 0
