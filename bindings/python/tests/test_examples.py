"""The example programs, and the snippets of the manual."""

import doctest
import subprocess
import sys
from pathlib import Path

import numpy as np

PACKAGE = Path(__file__).resolve().parents[1]


def run_example(name, *arguments):
    command = [sys.executable, PACKAGE / "examples" / name, *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=300, check=False)


def test_stopping_a_looping_stream():
    assert run_example("stop_looping_stream.py").stdout.splitlines() == [
        "The answer is very very simple: let me check that again,",
        "stopped after 21 tokens: a loop of 5 from token 6",
    ]


def test_scanning_a_corpus_on_two_workers(tmp_path):
    expected = []
    for period in range(10, 18):
        tokens = np.arange(10_000, dtype=np.int32)
        if period % 2:
            tokens[500:700] = -1 - np.arange(200) % period
            expected.append(f"{tmp_path}/{period}.npy\t500\t200\t{period}")
        np.save(tmp_path / f"{period}.npy", tokens)
    (tmp_path / "broken.npy").write_text("not an array")

    result = run_example("scan_corpus.py", tmp_path)
    assert sorted(result.stdout.splitlines()) == expected, result.stderr
    assert f"{tmp_path}/broken.npy: " in result.stderr
    assert result.returncode == 1


def test_the_manual():
    manual = PACKAGE.parents[1] / "docs" / "python.md"
    # A blank line ends an expected output, where doctest would take the fence to be part of it.
    text = manual.read_text(encoding="utf-8").replace("```", "")
    examples = doctest.DocTestParser().get_doctest(text, {}, manual.name, str(manual), 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted
    assert not failed
