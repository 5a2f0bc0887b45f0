"""One solve in a process of its own, so that a crash, a hang or a memory limit becomes a result."""

import math
import os
import signal
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from multiprocessing.connection import Connection
from pathlib import Path
from typing import cast

from ruscp_bench.model import TracePoint
from ruscp_bench.runs.answer import OVERRAN, Answer, Status
from ruscp_bench.runs.job import Job
from ruscp_bench.runs.settings import Settings
from ruscp_bench.runs.signals import StopRequested
from ruscp_bench.runs.worker import forked_mb, resident_mb, start_worker
from ruscp_bench.solvers.highs.lp import BOUND_SECONDS

#: Called a few times a second with the seconds so far and the latest point of the trace.
Watcher = Callable[[float, TracePoint | None], None]

_TICK_SECONDS = 0.1
#: How long a solver may take to hand over its best solution once it has been told to stop.
_GRACE_SECONDS = 3.0


def longest_seconds(time_limit: float | None) -> float:
    """When a solve with this limit is killed. Solvers look at the clock only between steps."""
    return math.inf if time_limit is None else 1.1 * time_limit + 2.0 + _GRACE_SECONDS


def solve_isolated(
    job: Job, log_file: Path | None, stop: StopRequested, watch: Watcher | None
) -> tuple[Answer, str | None]:
    """The answer of a child process, which is gone when this returns; and its traceback, if it raised."""
    supervisor = _Supervisor(*start_worker(job, log_file), job.settings)
    try:
        while not (answer := supervisor.receive(stop) or supervisor.enforce(stop)):
            if watch:
                watch(supervisor.elapsed(), supervisor.trace[-1] if supervisor.trace else None)
        return answer, supervisor.traceback
    finally:
        supervisor.close()


class _Supervisor:
    def __init__(self, pid: int, pipe: Connection, settings: Settings) -> None:
        self._pid, self._pipe, self._settings = pid, pipe, settings
        self.trace: list[TracePoint] = []
        self.traceback: str | None = None
        self._start = time.perf_counter()
        self._exit_code: int | None = None
        #: The worker's size when its clock started, and the most that it has added since.
        self._resident: float | None = None
        self._peak: float | None = None
        #: The same, while it had forked processes, which its own count leaves out.
        self._forked_peak = 0.0
        #: Why the solver was told to stop, and by when it has to.
        self._reason: Status | None = None
        self._kill_at = math.inf

    def elapsed(self) -> float:
        return time.perf_counter() - self._start

    def receive(self, stop: StopRequested) -> Answer | None:
        """Listen for one tick. There is an answer once the worker has sent it, or has died."""
        until = time.perf_counter() + _TICK_SECONDS
        try:
            while (left := until - time.perf_counter()) > 0 and self._pipe.poll(left):
                message = self._pipe.recv()
                if isinstance(message, TracePoint):
                    self.trace.append(message)
                elif isinstance(message, float):
                    self._resident, self._start = message, time.perf_counter()
                else:
                    answer, self.traceback = message
                    return self._completed(replace(answer, lp_bound=self._lp_bound(stop)))
        except (EOFError, OSError):
            time.sleep(_TICK_SECONDS)
        else:
            if self._pipe.poll():
                return None
        # The pipe is no guide: a process that the worker started can hold it open.
        if self._exit_code is None and (ended := os.waitpid(self._pid, os.WNOHANG))[0]:
            self._exit_code = os.waitstatus_to_exitcode(ended[1])
            return None  # Its last message may have come meanwhile.
        if self._exit_code is None:
            return None
        return self._lost("interrupted") if stop() else self._lost("error", _cause_of_death(self._exit_code))

    def enforce(self, stop: StopRequested) -> Answer | None:
        """Hold the worker to its limits. There is an answer if it has to be killed."""
        if self._resident is None:
            return self._lost("interrupted") if stop() else None
        forked = forked_mb(self._pid) if self._settings.threads > 1 else 0.0
        added = resident_mb(self._pid) - self._resident + forked
        self._peak = max(self._peak or 0.0, added)
        self._forked_peak = max(self._forked_peak, added if forked else 0.0)
        if self._reason is None:
            if stop() or self.elapsed() + _GRACE_SECONDS > longest_seconds(self._settings.time_limit):
                self._reason = "interrupted" if stop() else "time_limit"
                self._kill_at = self.elapsed() + _GRACE_SECONDS
                with suppress(ProcessLookupError):
                    os.kill(self._pid, signal.SIGINT)
        elif self.elapsed() > self._kill_at:
            cause = self._overrun() if self._reason == "time_limit" else "the solver did not stop"
            return self._lost(self._reason, f"{cause}, and was killed after {self.elapsed():.1f} s")
        return self._beyond_memory_limit()

    def close(self) -> None:
        self._pipe.close()
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._pid, signal.SIGKILL)  # with whatever a plug-in solver started
        if self._exit_code is None:
            os.kill(self._pid, signal.SIGKILL)
            os.waitpid(self._pid, 0)

    def _lp_bound(self, stop: StopRequested) -> float | None:
        """The worker's last message. The answer is safe by now, whatever becomes of the worker."""
        until = time.perf_counter() + BOUND_SECONDS + 1
        with suppress(EOFError, OSError):
            while not self._pipe.poll(_TICK_SECONDS):
                if stop() or time.perf_counter() > until:
                    return None
            return cast(float | None, self._pipe.recv())
        return None

    def _completed(self, answer: Answer) -> Answer:
        if answer.total_seconds is None:  # The method did not return, so only we know how far it came.
            answer = replace(answer, total_seconds=self.elapsed(), trace=tuple(self.trace))
        if answer.status == "interrupted" and self._reason == "time_limit":
            answer = replace(answer, status="time_limit", message=f"{self._overrun()}, and was stopped")
        if self._forked_peak > (answer.peak_memory_mb or 0.0):
            answer = replace(answer, peak_memory_mb=self._forked_peak)
        # It may have passed the limit between two ticks. The status must not depend on when we looked.
        self._peak = answer.peak_memory_mb
        return self._beyond_memory_limit() or answer

    def _beyond_memory_limit(self) -> Answer | None:
        peak, limit = self._peak or 0.0, self._settings.memory_limit_mb or math.inf
        message = f"the solve took {peak:.0f} MB, above memory_limit_mb={limit:g}"
        return self._lost("memory_limit", message) if peak > limit else None

    def _lost(self, status: Status, message: str | None = None) -> Answer:
        """The answer of a worker that gave none. It has no objective, since no solution can be checked."""
        bound = self.trace[-1].bound if self.trace and status != "error" else None
        answer = Answer(status, bound=bound, message=message, trace=tuple(self.trace))
        return replace(answer, total_seconds=self.elapsed(), peak_memory_mb=self._peak)

    def _overrun(self) -> str:
        return f"{OVERRAN}={self._settings.time_limit:g}"


def _cause_of_death(code: int) -> str:
    if code >= 0:
        return f"the solver's process exited with status {code} and no answer"
    hint = "; the system does that when memory runs out" if -code == signal.SIGKILL else ""
    return f"the solver's process died of signal {-code} ({signal.strsignal(-code)}){hint}"
