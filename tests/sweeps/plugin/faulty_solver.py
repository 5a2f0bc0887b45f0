"""SCIP with a fault to order, for the tests of isolation."""

import ctypes
import os
import resource
import shutil
import signal
import subprocess
import time
from dataclasses import dataclass, replace
from pathlib import Path
from typing import ClassVar

import numpy as np

from ruscp_bench.solvers import Outcome, Scip, SolverUnavailable


@dataclass(frozen=True)
class Faulty:
    """Shows `fault` at seed 1 only. The environment can cure it or change its version, unseen by settings."""

    name: ClassVar[str] = "faulty"
    fault: str = "none"
    path: str = ""

    def version(self):
        if self.fault == "missing":
            raise SolverUnavailable("Faulty is not installed. Install it.")
        return Scip().version() + os.environ.get("FAULTY_VERSION", "")

    def solve(self, model, controls, clock):
        outcome = Scip().solve(model, controls, clock)
        if controls.seed != 1 or os.environ.get("FAULTY_CURED"):
            return outcome
        return getattr(self, f"_{self.fault}")(outcome) or outcome

    def _none(self, outcome):
        pass

    def _segfault(self, outcome):
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        signal.signal(signal.SIGSEGV, signal.SIG_DFL)
        ctypes.string_at(0)

    def _exit(self, outcome):
        os._exit(3)

    def _raise(self, outcome):
        open(Path(__file__).with_name("no such file.txt"))  # noqa: SIM115

    def _lie(self, outcome):
        return replace(outcome, bound=outcome.bound + 1)

    def _licence(self, outcome):
        return Outcome("size_limit", message="The licence is too small.")

    def _hog(self, outcome):
        block = np.ones(300 * 2**20 // 8)
        time.sleep(0.3)
        del block

    def _hang(self, outcome):
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        helper = subprocess.Popen(["sleep", "600"])
        Path(self.path).write_text(f"{os.getpid()} {helper.pid}")
        time.sleep(600)

    def _overrun(self, outcome):
        asked = []
        signal.signal(signal.SIGINT, lambda *_: asked.append(True))
        if self.path:
            Path(self.path).write_text(str(os.getpid()))
        while not asked:
            time.sleep(0.01)
        return replace(outcome, status="interrupted")

    def _overrun_once(self, outcome):
        return None if Path(self.path).exists() else self._overrun(outcome)

    def _block(self, outcome):
        shutil.move(self.path, f"{self.path}.kept")
        Path(self.path).write_text("not a folder")

    def _orphan(self, outcome):
        os.kill(os.getppid(), signal.SIGKILL)
        time.sleep(600)
