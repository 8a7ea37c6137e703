"""`alphabet=`: case, barriers, and what is no letter."""

import numpy as np
import oracle
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nclce

BARRIERS = {"dna": "NRX*-.", "protein": "X*-."}

FORMS = [
    str,
    str.encode,
    list,
    lambda text: list(text.encode()),
    lambda text: np.frombuffer(text.encode(), "S1"),
    lambda text: pa.array([None if letter == "-" else letter for letter in text], pa.string()),
    lambda text: np.ma.masked_equal(np.frombuffer(text.encode(), np.int8), ord("*")),
]


def known(text, alphabet):
    return oracle.separated(["?" if x in BARRIERS[alphabet] else x for x in text.upper()], "?")


@given(oracle.words(st.sampled_from("AaCcTUNnRXx*-.")).map("".join), st.sampled_from([*BARRIERS]))
def test_case_is_folded_and_barriers_equal_nothing(text, alphabet):
    word = known(text, alphabet)
    expected = oracle.runs(word)
    reports = list(map(nclce.Watcher(99).push, word))
    for form in FORMS:
        assert nclce.runs(form(text), alphabet=alphabet).tolist() == expected
        assert nclce.Watcher(99, alphabet=alphabet).feed(form(text)) == [None, *reports][-1]
    assert list(map(nclce.Watcher(99, alphabet=alphabet).push, text)) == reports
    whole = nclce.Text(text, alphabet=alphabet)
    assert whole.lyndon_array().tolist() == oracle.lyndon_array(text.upper())
    assert whole.count_squares() == len(oracle.squares(word))
    assert whole.runs().tolist() == expected


@pytest.mark.parametrize("seq", ["AC\nAC", "ACé", b"AC1", [0, 1, 2], ["AC"], np.array([65 + 256])])
def test_what_is_no_letter_is_refused(seq):
    with pytest.raises(ValueError, match="no sequence letter"):
        nclce.runs(seq, alphabet="dna")
    with pytest.raises(ValueError, match="no sequence letter"):
        nclce.Watcher(4, alphabet="protein").feed(seq)


def test_bad_arguments():
    with pytest.raises(ValueError, match="alphabet must be one of"):
        nclce.runs("AC", alphabet="latin")
    with pytest.raises(TypeError, match="only one"):
        nclce.runs("AC", alphabet="dna", cmp=oracle.compare)
