"""The input of one run: its problem, its settings, and where it is stored."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ruscp_bench.formulations.budget import check_budget_support
from ruscp_bench.problem import Problem
from ruscp_bench.runs.provenance import code_hash
from ruscp_bench.runs.settings import Settings
from ruscp_bench.sources.load import Source
from ruscp_bench.store.resume import run_key
from ruscp_bench.store.write import Store


@dataclass(frozen=True, eq=False)
class Job:
    """A run that is ready to be made. The fields that are not described are keys or columns of that name.

    Attributes
    ----------
    source
        Where the problem's instance came from.
    working_dir
        The current folder of the solver's process, if it is not this process's.
    """

    source: Source
    problem: Problem
    default_alpha: float
    default_gamma: int
    settings: Settings
    solver_version: str
    store: Store
    resume: bool = False
    keep_log: bool = False
    experiment: str | None = None
    parallel_jobs: int = 1
    working_dir: Path | None = None

    def __post_init__(self) -> None:
        check_budget_support(self.settings.formulation, self.problem)

    @property
    def code_hash(self) -> str:
        return code_hash(type(self.settings.formulation), type(self.settings.solver))

    @cached_property
    def key(self) -> str:
        """What two jobs share exactly when one would repeat the other."""
        hashes = self.problem.content_hash, self.settings.content_hash
        return run_key(*hashes, self.solver_version, self.code_hash)
