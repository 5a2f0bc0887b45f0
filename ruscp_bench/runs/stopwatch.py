"""The timed part of a run: its clock, which Ctrl-C runs out, and the processor time that it takes."""

import math
import resource
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ruscp_bench.model import Clock, TracePoint
from ruscp_bench.model.clock import finite_or_none

#: How long a method may take to wind down before another Ctrl-C raises KeyboardInterrupt.
_PATIENCE_SECONDS = 2.0


@dataclass
class Stopwatch:
    """A running `clock`, and once it has stopped, the times that the result columns of these names hold."""

    clock: Clock
    total_seconds: float = 0.0
    cpu_seconds: float = 0.0
    waiting_seconds: float | None = None


@contextmanager
def timed(limit: float | None, on_point: Callable[[TracePoint], None] | None) -> Iterator[Stopwatch]:
    """Time a block."""
    cpu, waited = _cpu_seconds(), _seconds_without_a_core()
    watch = Stopwatch(Clock(limit or math.inf, on_point))
    with _winding_down_on_interrupt(watch.clock):
        yield watch
    watch.total_seconds, watch.cpu_seconds = watch.clock.elapsed(), _cpu_seconds() - cpu
    watch.waiting_seconds = finite_or_none(_seconds_without_a_core() - waited)


@contextmanager
def _winding_down_on_interrupt(clock: Clock) -> Iterator[None]:
    """Let Ctrl-C end the time, so that a method outside its solver also stops with its best solution."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    first = math.inf

    def interrupt(*_: object) -> None:
        nonlocal first
        first = min(first, clock.elapsed())
        clock.interrupted = True
        if clock.elapsed() - first > _PATIENCE_SECONDS:
            raise KeyboardInterrupt

    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


def _cpu_seconds() -> float:
    """Those of this process, and of the processes that it forked and has waited for."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def _seconds_without_a_core() -> float:
    """How long this thread has been ready to run but kept waiting; NaN where the system does not tell."""
    try:
        return int(Path("/proc/thread-self/schedstat").read_text().split()[1]) / 1e9
    except OSError:
        return math.nan
