"""Lists the loops in a corpus with Dask, one sequence per task.

Each sequence is a .npy file of token ids, at a path that every worker can read. Only paths and
loops cross the network, so the corpus need not fit on any one machine.

    pip install dask distributed
    python scan_corpus.py DIRECTORY [--scheduler ADDRESS]
"""

import argparse
import itertools
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
from distributed import Client, Future, as_completed

import nclce

# Keeps the scheduler's memory bounded, however many files there are.
TASKS_IN_FLIGHT = 1000


def find_loops(path: Path) -> np.ndarray:
    tokens = np.load(path, mmap_mode="r")
    return nclce.runs(tokens, min_copies=4, min_length=64)


def scan(client: Client, paths: Iterable[Path]) -> Iterator[tuple[Path, Future]]:
    """Yields each path with its finished task, in the order in which they finish."""
    waiting = iter(paths)
    running = as_completed()
    path_of = {}
    while True:
        for path in itertools.islice(waiting, TASKS_IN_FLIGHT - len(path_of)):
            task = client.submit(find_loops, path, pure=False)
            path_of[task] = path
            running.add(task)
        if not path_of:
            return
        task = next(running)
        yield path_of.pop(task), task


def connect(scheduler: str | None) -> Client:
    if scheduler:
        return Client(scheduler)
    return Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)


def main() -> int:
    parser = argparse.ArgumentParser(description="Print file, start, length and period of loops.")
    parser.add_argument("directory", type=Path, help="searched for .npy files")
    parser.add_argument("--scheduler", help="a Dask scheduler; by default, two local workers")
    arguments = parser.parse_args()
    if not arguments.directory.is_dir():
        parser.error(f"{arguments.directory} is not a directory")

    status = 0
    with connect(arguments.scheduler) as client:
        for path, task in scan(client, arguments.directory.resolve().rglob("*.npy")):
            if task.status == "finished":
                for loop in task.result().tolist():
                    print(path, *loop, sep="\t")
            else:
                print(f"{path}: {task.exception()}", file=sys.stderr)
                status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
