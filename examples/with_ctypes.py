"""Finds runs among words with ctypes alone. The library must be on the loader's path."""

import ctypes
from ctypes import POINTER, byref, c_char_p, c_int, c_size_t, c_void_p


class Run(ctypes.Structure):
    _fields_ = [("start", c_size_t), ("length", c_size_t), ("period", c_size_t)]


CompareAt = ctypes.CFUNCTYPE(c_int, c_size_t, c_size_t, c_void_p)

library = ctypes.CDLL("libnclce.so.1")
library.nclce_new_indexed.argtypes = [c_size_t, CompareAt, c_void_p, POINTER(c_void_p)]
library.nclce_runs_into.argtypes = [c_void_p, c_void_p, POINTER(Run), c_size_t, POINTER(c_size_t)]
library.nclce_free.argtypes = [c_void_p]
library.nclce_status_message.restype = c_char_p


def check(status: int) -> None:
    if status != 0:
        raise RuntimeError(library.nclce_status_message(status).decode())


def runs(words: list[str]) -> list[Run]:
    # The callback must stay referenced for as long as the handle lives.
    compare = CompareAt(lambda i, j, _: (words[i] > words[j]) - (words[i] < words[j]))
    text, found, count = c_void_p(), (Run * len(words))(), c_size_t()
    check(library.nclce_new_indexed(len(words), compare, None, byref(text)))
    try:
        check(library.nclce_runs_into(text, None, found, len(found), byref(count)))
    finally:
        library.nclce_free(text)
    return list(found[: count.value])


for run in runs(["tick", "tock", "tick", "tock", "then", "ding", "ding", "ding", "at", "noon"]):
    print(f"start {run.start}, length {run.length}, period {run.period}")
