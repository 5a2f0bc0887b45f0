"""One SCIP search on several cores. SCIP has no threads for a model with callbacks, so the process forks.

Whenever a core is free, a process with enough open nodes forks, and each of the two drops every other node.
Every node thus belongs to exactly one process. They share the cost of the best solution, and each waits for
the processes that it forked and hands their results up with its own.
"""

import math
import mmap
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from itertools import chain
from multiprocessing import Pipe
from multiprocessing.connection import Connection, wait
from typing import Any, NoReturn

import numpy as np
from pyscipopt import SCIP_EVENTTYPE, SCIP_HEURTIMING, SCIP_PROPTIMING, SCIP_RESULT, SCIP_STAGE, Heur, Prop

from ruscp_bench.model import Clock
from ruscp_bench.model.model import Point
from ruscp_bench.solvers.search import Reason, Search

#: With fewer open nodes than this, the two halves would be too unequal to be worth a fork.
_MIN_OPEN_NODES = 16
_TICK_SECONDS = 0.05
_FINISHED = ("optimal", "infeasible")


@dataclass(frozen=True, eq=False)
class PartialResult:
    """The result on some of the nodes. `effort` has the nodes, LP iterations, work and cuts."""

    reason: Reason
    x: Point | None
    accepted: Point | None
    bound: float
    effort: Point


@dataclass(frozen=True, eq=False)
class _Link:
    """A parent or a child: its id, the pipe for the child's result, and the cell for the child's bound."""

    pid: int
    pipe: Connection
    bound: Point


class _Dropper(Prop):  # type: ignore[misc]
    """Cuts off the `foreign` nodes as they come up. SCIP's `cutoffNode` would disorder its queue of nodes."""

    def __init__(self) -> None:
        self.foreign: set[int] = set()

    def propexec(self, timing: int) -> dict[str, Any]:
        foreign = self.foreign and self.model.getCurrentNode().getNumber() in self.foreign
        return {"result": SCIP_RESULT.CUTOFF if foreign else SCIP_RESULT.DIDNOTFIND}

    def propexitsol(self, restart: bool) -> None:
        self.foreign = set()  # A restart numbers its nodes anew.


class _Limit(Heur):  # type: ignore[misc]
    """Prunes by another process's `objective`. It is a heuristic since SCIP is ready for new bounds there."""

    def __init__(self, objective: Point) -> None:
        self._objective = objective

    def heurexec(self, *arguments: Any) -> dict[str, Any]:
        objective = float(self._objective[0])
        if objective < min(self.model.getPrimalbound(), self.model.getObjlimit()):
            self.model.setObjlimit(objective)
        return {"result": SCIP_RESULT.DIDNOTRUN}


class Workers:
    """This process's part in a search on `cores` cores."""

    def __init__(self, scip: Any, search: Search, cores: int) -> None:
        self._scip = scip
        self._search = search
        self._dropper = _Dropper()
        self._children: list[_Link] = []
        self._parent: _Link | None = None
        self._inherited = np.zeros(4)
        self._objective = _shared(math.inf)
        self._stop = _shared(0.0)
        # The pipe holds a byte for each free core.
        self._free, self._release = os.pipe()
        os.set_blocking(self._free, False)
        os.write(self._release, bytes(cores - 1))
        if cores > 1 and sys.platform == "linux":  # Elsewhere, system libraries may crash after a fork.
            scip.includeProp(
                self._dropper, "workers", "", 0, 0, SCIP_PROPTIMING.BEFORELP, priority=10**8, delay=False
            )
            scip.includeHeur(
                _Limit(self._objective), "workers", "", "t", timingmask=SCIP_HEURTIMING.BEFORENODE
            )
            scip.attachEventHandlerCallback(
                lambda *_: search.catching_errors(self._on_branched, None),
                [SCIP_EVENTTYPE.NODEBRANCHED],
                name="workers",
            )

    def _on_branched(self) -> None:
        """Exchange news with the other processes, and fork if a core is free."""
        scip = self._scip
        self._exchange(min(scip.getDualbound(), self._search.clock.objective))
        if self._stop[0]:
            scip.interruptSolve()
        elif scip.getNNodesLeft() >= _MIN_OPEN_NODES:
            with suppress(BlockingIOError):
                os.read(self._free, 1)
                nodes = chain.from_iterable(scip.getOpenNodes())
                own = [node for node in nodes if node.getNumber() not in self._dropper.foreign]
                if len(own) >= _MIN_OPEN_NODES:
                    self._fork(own)
                else:
                    os.write(self._release, b"\0")

    def joined(self, own: PartialResult) -> PartialResult:
        """The result of all processes. In a forked one, this reports to the parent and never returns."""
        os.write(self._release, b"\0")
        parts = [replace(own, effort=own.effort - self._inherited)]
        while self._children:
            if self._search.clock.interrupted or any(s.reason[0] == "interrupted" for s in parts):
                self._stop[0] = 1
            for pipe in wait([child.pipe for child in self._children], _TICK_SECONDS):
                parts.append(self._collect(next(c for c in self._children if c.pipe is pipe)))
            self._exchange(min(part.bound for part in parts))
            self._search.bounded(min(part.bound for part in parts), at_root=False)
        self._search.elsewhere = math.inf
        part = _merged(parts, self._search) if len(parts) > 1 else parts[0]
        if self._parent is not None:
            _report(self._parent.pipe, part)
        return part

    def close(self, error: BaseException | None) -> None:
        """End the processes that an error left behind. A forked process reports the error, and ends."""
        for child in self._children:
            os.kill(child.pid, signal.SIGKILL)
            os.waitpid(child.pid, 0)
            child.pipe.close()
        if self._parent is not None:
            _report(self._parent.pipe, error)
        os.close(self._free)
        os.close(self._release)

    def _exchange(self, own_bound: float) -> None:
        search = self._search
        # Two processes may write at once. Either value is a solution's, and the better one is written again.
        # The clock's objective will not do: it may be from an earlier solve, whose solution no process holds.
        if search.accepted is not None and search.model.objective(search.accepted) < self._objective[0]:
            self._objective[0] = search.model.objective(search.accepted)
        search.clock.record(objective=float(self._objective[0]))
        search.elsewhere = min((float(child.bound[0]) for child in self._children), default=math.inf)
        if self._parent is not None:
            if os.getppid() != self._parent.pid:
                os._exit(1)
            self._parent.bound[0] = min(own_bound, search.elsewhere)

    def _fork(self, nodes: list[Any]) -> None:
        scip, search = self._scip, self._search
        nodes.sort(key=lambda node: (node.getLowerbound(), node.getEstimate(), node.getNumber()))
        # A restart would bring the dropped nodes back.
        scip.setParams({"presolving/maxrestarts": 0, "estimation/restarts/restartpolicy": "n"})
        (ours, theirs), bound, parent = Pipe(duplex=False), _shared(scip.getDualbound()), os.getpid()
        if pid := os.fork():
            self._children.append(_Link(pid, ours, bound))
            search.elsewhere = min(search.elsewhere, float(bound[0]))
            theirs.close()
        else:
            self._parent, self._children = _Link(parent, theirs, bound), []
            self._inherited = effort(scip, search)
            ours.close()
            # Only the first process reports progress and writes the log.
            search.clock = Clock(search.clock.remaining())
            scip.setParam("display/verblevel", 0)
        self._dropper.foreign |= {node.getNumber() for node in (nodes[1::2] if pid else nodes[::2])}

    def _collect(self, child: _Link) -> PartialResult:
        try:
            result = child.pipe.recv()
        except EOFError:
            result = RuntimeError("one of the search's processes died, as happens when memory runs out")
        self._children.remove(child)
        child.pipe.close()
        os.waitpid(child.pid, 0)
        if not isinstance(result, PartialResult):
            raise result
        return result


@contextmanager
def worker_processes(scip: Any, search: Search, cores: int) -> Iterator[Workers]:
    """Spread the search that runs inside the block. The block must end with `Workers.joined`."""
    workers, error = Workers(scip, search, cores), None
    try:
        yield workers
    except BaseException as raised:
        error = raised
        raise
    finally:
        workers.close(error)


def effort(scip: Any, search: Search) -> Point:
    """This process's nodes, LP iterations, work and cuts."""
    # SCIP has no LP statistics before the search has begun.
    searched = scip.getStage() >= SCIP_STAGE.SOLVING
    iterations, work = (scip.getNLPIterations(), scip.getDeterministicTime()) if searched else (0, 0.0)
    return np.array([scip.getNTotalNodes(), iterations, work, search.cuts], dtype=np.float64)


def _merged(parts: list[PartialResult], search: Search) -> PartialResult:
    def best(points: list[Point | None]) -> Point | None:
        return min((x for x in points if x is not None), key=search.model.objective, default=None)

    x = best([part.x for part in parts])
    # A part counts as infeasible also if it only holds nothing better than another's solution.
    reasons = [part.reason for part in parts if part.reason[0] not in _FINISHED]
    reasons.append(("infeasible" if x is None else "optimal", None))
    return PartialResult(
        min(reasons, key=lambda reason: reason[0] != "error"),
        x,
        best([part.accepted for part in parts]),
        min(part.bound for part in parts),
        np.sum([part.effort for part in parts], axis=0),
    )


def _report(pipe: Connection, result: object) -> NoReturn:
    try:
        pipe.send(result)
    finally:
        os._exit(0)


def _shared(value: float) -> Point:
    """A number that processes forked later can read and write too."""
    cell = np.frombuffer(mmap.mmap(-1, 8), np.float64)
    cell[0] = value
    return cell
