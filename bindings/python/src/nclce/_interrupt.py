"""Lets Ctrl-C stop a call that runs without the GIL.

Python acts on a signal only in the main thread, and only while that thread runs Python code. So
the call moves to a helper thread, and the main thread waits where it can be interrupted.
"""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait

# A signal that lands on another thread does not end a wait, so each wait is short.
_POLL_SECONDS = 0.05


def receives_signals() -> bool:
    return threading.current_thread() is threading.main_thread()


def interruptibly(call: Callable[[], int], cancel: Callable[[], None]) -> int:
    """Returns `call()`. If a signal handler raises meanwhile, stops the call and raises that."""
    outcome: Future[int] = Future()

    def work() -> None:
        if outcome.set_running_or_notify_cancel():
            try:
                outcome.set_result(call())
            except BaseException as error:
                outcome.set_exception(error)

    helper = threading.Thread(target=work, name="nclce")
    try:
        helper.start()
        while not outcome.done():
            wait([outcome], _POLL_SECONDS)
    except BaseException as error:
        if not outcome.cancel():
            cancel()
            wait([outcome])
        elif isinstance(error, RuntimeError) and helper.ident is None:
            # The process is out of threads, or is shutting down.
            return call()
        raise
    helper.join()
    return outcome.result()
