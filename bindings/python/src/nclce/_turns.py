"""Objects that threads take turns at, and what becomes of them in a forked child."""

import os
import threading
import weakref


class Shared:
    """Has a lock, which a child does not wait for if a thread that it lacks was holding it."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        _ALIVE.add(self)

    def _recover(self) -> None:
        """Runs in a child that was forked during another thread's turn."""
        self._lock = threading.RLock()


_ALIVE: weakref.WeakSet[Shared] = weakref.WeakSet()


def _after_fork() -> None:
    for shared in list(_ALIVE):
        if shared._lock.acquire(blocking=False):
            shared._lock.release()
        else:
            shared._recover()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
