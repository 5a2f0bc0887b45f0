"""The process in which one solve runs: how it starts, and what it sends to its supervisor."""

import ctypes
import gc
import math
import multiprocessing
import os
import pickle
import re
import resource
import signal
import sys
import traceback
from contextlib import suppress
from dataclasses import replace
from multiprocessing.connection import Connection
from pathlib import Path

import psutil

from ruscp_bench.model import TracePoint
from ruscp_bench.problem import InputError
from ruscp_bench.runs.answer import Answer
from ruscp_bench.runs.job import Job
from ruscp_bench.runs.method import run_method
from ruscp_bench.solvers.session import solver_session

_PR_SET_PDEATHSIG = 1
_BOUND_INTERVAL = 0.2
_MB = 2**20
_SPAWNED = "import sys; sys.path[:] = sys.argv[2:]; from {0} import spawned; spawned(int(sys.argv[1]))"


def start_worker(job: Job, log_file: Path | None) -> tuple[int, Connection]:
    """Start the solve, and return its process id and its pipe.

    It sends its resident megabytes as the clock starts, then trace points, then the answer with the
    traceback of an exception or None, and last the LP bound.

    `multiprocessing.Process` would refuse to start inside a pool, and would run the user's script a second
    time where it does not fork.
    """
    ours, theirs = multiprocessing.Pipe()
    parent = os.getpid()
    _flush()
    with theirs:
        # A fork inherits imports and compiled code, so that a run costs milliseconds. Only Linux allows it.
        if sys.platform == "linux" and multiprocessing.get_start_method(True) not in ("spawn", "forkserver"):
            if pid := os.fork():
                return pid, ours
            try:
                _work(theirs, parent, job, log_file)
            finally:
                os._exit(1)
        import cloudpickle  # It can also send a class that a script or a notebook defines.

        request = cloudpickle.dumps((parent, job, log_file))
        os.set_inheritable(theirs.fileno(), True)
        command = [sys.executable, "-c", _SPAWNED.format(__name__), str(theirs.fileno()), *sys.path]
        pid = os.posix_spawn(sys.executable, command, os.environ, setpgroup=0)
    with suppress(OSError):  # The supervisor reports a process that died at once.
        ours.send_bytes(request)
    return pid, ours


def spawned(descriptor: int) -> None:
    """The entry point of a worker that is a fresh interpreter."""
    pipe = Connection(descriptor)
    _work(pipe, *pickle.loads(pipe.recv_bytes()))


def detach_from(parent: int) -> None:
    """Hear Ctrl-C only through `parent` and not from the terminal too, and on Linux die when it does."""
    os.setpgid(0, 0)
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.getppid() != parent:
        os._exit(1)


def resident_mb(pid: int | None = None) -> float:
    try:
        return float(psutil.Process(pid).memory_info().rss) / _MB
    except psutil.Error:
        return 0.0


def forked_mb(pid: int) -> float:
    """The memory that the processes forked by `pid` share with no other."""
    total = 0
    with suppress(psutil.Error):
        for child in psutil.Process(pid).children(recursive=True):
            with suppress(psutil.Error):
                total += child.memory_full_info().uss
    return total / _MB


def _work(pipe: Connection, parent: int, job: Job, log_file: Path | None) -> None:
    detach_from(parent)
    # The method and its solver handle Ctrl-C. One that comes after them must not cost their answer.
    signal.signal(signal.SIGINT, lambda *_: None)
    # Slurm sends SIGTERM to every process of a job. As for Ctrl-C, the solver hands over its best cover.
    signal.signal(signal.SIGTERM, lambda *_: signal.raise_signal(signal.SIGINT))
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])
    resident, details, sent = None, None, False
    last = TracePoint(-math.inf, None, None)

    def report(point: TracePoint) -> None:
        """Send every new objective but only a few bounds a second, since sending happens on the clock."""
        nonlocal last
        if point.objective != last.objective or point.seconds >= last.seconds + _BOUND_INTERVAL:
            last = point
            pipe.send(point)

    def send(answer: Answer) -> None:
        """Send the answer once, with the peak of memory before the LP bound adds to it."""
        nonlocal sent
        _flush()
        if not sent:
            peak = None if resident is None else max(0.0, _peak_mb() - resident)
            pipe.send((replace(answer, peak_memory_mb=peak), details))
            sent = True

    try:
        os.chdir(job.working_dir or os.curdir)
        with solver_session():
            # The first use of a solver in a process maps its code, which is no part of the method's memory.
            job.settings.solver.version()
            job.settings.formulation.prepare()
            resident = _reset_memory_count()
            pipe.send(resident)
            answer = run_method(job.problem, job.settings, log_file=log_file, on_point=report, on_answer=send)
    except KeyboardInterrupt:
        answer = Answer("interrupted")
    except MemoryError:
        answer = Answer("memory_limit", message="the solve ran out of memory")
    except InputError as error:
        answer = Answer("error", message=str(error))
    except BaseException as error:
        answer, details = Answer("error", message=f"{type(error).__name__}: {error}"), traceback.format_exc()
    send(answer)
    pipe.send(answer.lp_bound)


def _flush() -> None:
    for stream in (sys.stdout, sys.stderr):
        with suppress(AttributeError, OSError, ValueError):
            stream.flush()


def _reset_memory_count() -> float:
    """Start a fresh count, whatever this process inherited, and return the megabytes to count from."""
    # Otherwise each collection would walk, and so copy, every object of the parent, on the clock.
    gc.freeze()
    gc.set_threshold(700)  # Every solve is timed under the same collector, whatever started it.
    with suppress(OSError, AttributeError):
        # Heap that the parent had freed could be used again without showing. Only glibc has this call.
        ctypes.CDLL(None).malloc_trim(0)
    with suppress(OSError):
        Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    return resident_mb()


def _peak_mb() -> float:
    with suppress(OSError):
        if found := re.search(r"VmHWM:\s*(\d+) kB", Path("/proc/self/status").read_text()):
            return int(found[1]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (_MB if sys.platform == "darwin" else 1024)
