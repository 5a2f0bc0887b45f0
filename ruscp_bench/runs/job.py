"""One run waiting to be made: what to solve, how, and where it goes."""

from dataclasses import dataclass
from pathlib import Path

from ruscp_bench.problem import InputError, Problem
from ruscp_bench.runs.provenance import code_hash
from ruscp_bench.runs.settings import Case, Settings
from ruscp_bench.solvers import SolverUnavailable
from ruscp_bench.sources.load import Source, load_source
from ruscp_bench.store.resume import run_key


@dataclass(frozen=True)
class Job:
    case: Case
    settings: Settings
    results_dir: Path
    resume: bool = False
    keep_log: bool = False
    experiment: str | None = None
    parallel_jobs: int = 1


@dataclass(frozen=True, eq=False)
class Loaded:
    """A job with its problem read and its solver found."""

    job: Job
    source: Source
    problem: Problem
    solver_version: str

    @property
    def code_hash(self) -> str:
        return code_hash(type(self.job.settings.formulation), type(self.job.settings.solver))

    @property
    def key(self) -> str:
        settings_hash = self.job.settings.content_hash
        return run_key(self.problem.content_hash, settings_hash, self.solver_version, self.code_hash)


class Loader:
    """Loads jobs. It remembers the latest problem only: the runs on one problem follow each other."""

    def __init__(self) -> None:
        self._latest: tuple[Case, Source, Problem] | None = None
        self._versions: dict[tuple[type, str], str] = {}

    def load(self, job: Job) -> Loaded:
        """Raise `InputError` if the instance cannot be read or the solver cannot be used."""
        source, problem = self._problem(job.case)
        solver = (type(job.settings.solver), job.settings.solver_options)
        if solver not in self._versions:
            self._versions[solver] = solver_version(job.settings)
        return Loaded(job, source, problem, self._versions[solver])

    def _problem(self, case: Case) -> tuple[Source, Problem]:
        known, source, problem = self._latest or (None, None, None)
        if (
            known is None
            or source is None
            or (known.instance, known.uncertainty) != (case.instance, case.uncertainty)
        ):
            source = load_source(case.instance, case.uncertainty)
        if problem is None or known != case:
            problem = Problem.of(source.instance, case.alpha, case.gamma)
        self._latest = (case, source, problem)
        return source, problem


def solver_version(settings: Settings) -> str:
    try:
        return str(settings.solver.version())
    except SolverUnavailable as error:
        raise InputError(str(error)) from None
