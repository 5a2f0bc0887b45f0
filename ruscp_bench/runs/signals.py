"""Ctrl-C and SIGTERM, held back until the run in hand is stored."""

import os
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

#: Tells whether the work should end.
StopRequested = Callable[[], bool]


@contextmanager
def deferred_signals() -> Iterator[StopRequested]:
    """Only note the signals that ask this process to stop, and pass them on after the block.

    One that had no handler raises `KeyboardInterrupt` then.
    """
    numbers = [signal.SIGINT, signal.SIGTERM]
    if "SUBMITIT_EXECUTOR" in os.environ:
        numbers.append(signal.SIGUSR2)  # submitit's warning of a pre-emption or of the wall time's end
    if threading.current_thread() is not threading.main_thread():
        numbers = []  # Python delivers signals to the main thread only.
    received: set[int] = set()
    previous = {number: signal.signal(number, lambda heard, _: received.add(heard)) for number in numbers}
    try:
        yield lambda: bool(received)
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler or signal.SIG_DFL)
    for number, handler in previous.items():
        if number in received:
            if not handler:
                raise KeyboardInterrupt
            signal.raise_signal(number)
