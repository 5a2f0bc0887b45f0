"""Hydra's task function: one run from its config, in this process or in a launcher's worker."""

import math
import secrets
import signal
import sys
from collections.abc import Callable
from contextlib import chdir, suppress
from dataclasses import dataclass, field
from functools import lru_cache, partial
from pathlib import Path

from hydra.conf import HydraConf
from hydra.core.hydra_config import HydraConfig
from hydra.types import RunMode
from omegaconf import DictConfig

from ruscp_bench.model import TracePoint
from ruscp_bench.problem import InputError, Problem
from ruscp_bench.runs.answer import Answer, has_failed
from ruscp_bench.runs.execute import execute
from ruscp_bench.runs.job import Job
from ruscp_bench.runs.signals import deferred_signals
from ruscp_bench.runs.worker import detach_from
from ruscp_bench.sweeps.config import Config, JobBuilder
from ruscp_bench.sweeps.launchers import launcher_kind, most_parallel_jobs
from ruscp_bench.sweeps.plan import pending_runs, plain_config
from ruscp_bench.sweeps.progress import SolveProgress, plan_summary, run_summary, short_message
from ruscp_bench.sweeps.workers import StatusFolder


@dataclass
class TaskFunction:
    """Makes a run and returns its seconds; infinity unless it is solved, so that no tuner favours giving up.

    Attributes
    ----------
    show_config
        Whether a sweep is only to print the config of its first run.
    origin
        The folder in which the command started. The user's paths start there, wherever a worker does.
    failed, error
        What the command is to report. Hydra would drop the one, and add lines of its own to the other.
    status, parallel_jobs, watch, parent
        Set by our sweeper: where runs report, how many go at once, who shows the solve in hand, and the
        process that a worker must not outlive.
    """

    show_config: bool = False
    origin: Path = field(default_factory=Path.cwd)
    failed: bool = False
    error: Exception | None = None
    status: StatusFolder | None = None
    parallel_jobs: int | None = None
    watch: Callable[[Problem, float, TracePoint | None], None] | None = None
    parent: int | None = None
    _command_id: str = field(default_factory=secrets.token_hex)

    @property
    def builder(self) -> JobBuilder:
        """This process's own for this command, since a worker often gets several runs on one problem."""
        return _builder(self._command_id)

    def __call__(self, config: DictConfig) -> float:
        hydra = HydraConfig.get()
        fields = {
            "experiment": hydra.runtime.choices.get("experiment"),
            "parallel_jobs": self.parallel_jobs or most_parallel_jobs(hydra),
            "working_dir": Path.cwd() if hydra.job.chdir else None,
        }
        try:
            with chdir(self.origin):
                plain = plain_config(config, resolve=True)
                job = self.builder.job(plain, **fields)
                if self.status is not None:
                    answer = self._in_sweep(job, self.status, hydra.job.num)
                else:
                    _refuse_unused(config, hydra)
                    answer = self._alone(job, plain)
        except Exception as error:
            if hydra.mode == RunMode.MULTIRUN:
                raise
            self.error, answer = error, Answer("error")
        return answer.total_seconds or 0.0 if answer.status in ("optimal", "infeasible") else math.inf

    def _in_sweep(self, job: Job, status: StatusFolder, number: int) -> Answer:
        if self.parent is not None:
            # A signal that ends an idle worker would break joblib's pool, which then kills the busy ones.
            detach_from(self.parent)
            signal.signal(signal.SIGTERM, signal.SIG_IGN)
        with deferred_signals() as signalled:
            status.begin(number)
            run_id = None
            try:
                watch = None if self.watch is None else partial(self.watch, job.problem)
                answer = execute(job, lambda: signalled() or status.stop_file.exists(), watch)
                run_id = answer.run_id
            finally:
                with suppress(OSError):
                    status.end(number, run_id)
        return answer

    def _alone(self, job: Job, config: Config) -> Answer:
        """A single run, or one that another sweeper has chosen."""
        _, pending = pending_runs([(config, [])], self.builder)
        if config["dry_run"] or not pending:
            print(plan_summary(1, pending, 1, job.store, listed=config["dry_run"]))
        if config["dry_run"]:
            return Answer("interrupted")
        with deferred_signals() as stop:
            answer = execute(job, stop, SolveProgress(job.problem))
            failed = has_failed(answer) or answer.status == "size_limit"
            self.failed |= failed
            if pending and answer.run_id:
                print(run_summary(pending[0].label, job.problem, answer, job.store), flush=True)
                if answer.message:
                    print(
                        "error: " * failed + short_message(answer), file=sys.stderr if failed else sys.stdout
                    )
        if stop():
            raise KeyboardInterrupt
        return answer


@lru_cache(maxsize=1)
def _builder(command_id: str) -> JobBuilder:
    return JobBuilder()


def _refuse_unused(config: DictConfig, hydra: HydraConf) -> None:
    if "sweep" in config:
        raise InputError("only hydra/sweeper=ruscp runs the sweep section of a config, and only with -m")
    if hydra.mode == RunMode.RUN and (hydra.sweeper.get("params") or launcher_kind(hydra) != "basic"):
        raise InputError("hydra.sweeper.params and hydra/launcher apply to a sweep only. Add -m")
