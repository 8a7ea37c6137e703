"""Stops a stream of tokens once it has fallen into a loop, and keeps one copy of the loop."""

import itertools
from collections.abc import Iterable, Iterator

import nclce


def generate() -> Iterator[str]:
    """Stands for a model that never emits its end token. Token ids work the same way."""
    yield from ["The", "answer", "is", "very", "very", "simple:"]
    yield from itertools.cycle(["let", "me", "check", "that", "again,"])


def until_loop(tokens: Iterable[str]) -> tuple[list[str], nclce.Run | None]:
    # min_length lets short, harmless repeats such as "very very" pass.
    watcher = nclce.Watcher(max_period=4096, min_copies=3, min_length=12)
    kept = []
    for token in tokens:
        kept.append(token)
        if loop := watcher.push(token):
            return kept[: loop.start + loop.period], loop
    return kept, None


if __name__ == "__main__":
    kept, loop = until_loop(generate())
    print(*kept)
    if loop:
        print(f"stopped after {loop.end} tokens: a loop of {loop.period} from token {loop.start}")
