"""Every repetition in a sequence, exactly, and loops in a stream as they happen.

Positions start at 0 and ranges exclude their end.
"""

from ._library import VERSION as __version__
from ._search import collapse, coverage, fold, runs, runs_many
from ._text import CriticalCut, Text
from ._watcher import Run, Watcher

__all__ = [
    "CriticalCut",
    "Run",
    "Text",
    "Watcher",
    "__version__",
    "collapse",
    "coverage",
    "fold",
    "runs",
    "runs_many",
]
