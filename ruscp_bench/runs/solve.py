"""Solving from Python, without Hydra."""

import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TypeVar

from ruscp_bench.formulations import FORMULATIONS, Formulation
from ruscp_bench.problem import InputError, Instance, Problem
from ruscp_bench.problem.parameters import check_choice
from ruscp_bench.problem.problem import DEFAULT_ALPHA, DEFAULT_GAMMA
from ruscp_bench.runs.answer import Answer
from ruscp_bench.runs.execute import execute
from ruscp_bench.runs.job import Job
from ruscp_bench.runs.method import run_method
from ruscp_bench.runs.settings import Settings
from ruscp_bench.runs.signals import deferred_signals
from ruscp_bench.runs.validation import with_skipped_rows
from ruscp_bench.solvers import Gurobi, Highs, Scip, Solver
from ruscp_bench.sources.load import Source, load_source
from ruscp_bench.sources.uncertainty import Uncertainty, uncertainty_model
from ruscp_bench.store.write import Store

T = TypeVar("T")

DEFAULT_FORMULATION = "cuts_strong"
SOLVERS: Mapping[str, Callable[[], Solver]] = {"scip": Scip, "gurobi": Gurobi, "highs": Highs}


def solve(
    instance: Instance,
    *,
    alpha: float = DEFAULT_ALPHA,
    gamma: int = DEFAULT_GAMMA,
    solver: str | Solver = "scip",
    formulation: str | Formulation = DEFAULT_FORMULATION,
    seed: int = 0,
    time_limit: float | None = None,
    threads: int = 1,
    gap_limit: float = 0.0,
    log_file: str | os.PathLike[str] | None = None,
    require: Iterable[object] = (),
    forbid: Iterable[object] = (),
    uncoverable: str = "infeasible",
    budget: float | None = None,
) -> Answer:
    """Find a cheapest robust cover, or the most coverage for a budget, and check it. Nothing is stored.

    Parameters
    ----------
    instance
        What to cover.
    alpha, gamma
        For rows that have none of their own: the coverage required, and how many probabilities may deviate.
    solver, formulation
        A name, or an object that carries options.
    seed
        The solver's seed. Other than 0, it also permutes rows and columns.
    time_limit, threads, gap_limit
        Seconds for the whole method, its threads, and the relative gap that counts as optimal.
    log_file
        Receives the solver's own log.
    require, forbid
        The labels of the columns that must, and must not, be chosen. A required column's cost counts.
    uncoverable
        "skip" leaves out the rows that no allowed plan covers, and names them in the answer.
    budget
        The most that the plan may cost. The objective is then the weight of the rows left uncovered.

    Returns
    -------
    Answer
        The checked cover, its bound, and the effort that they took.
    """
    if not isinstance(instance, Instance):
        raise InputError("solve takes an Instance: get one from load_instance or instance_from_frame")
    method = named("solver", solver, SOLVERS), named("formulation", formulation, FORMULATIONS)
    settings = Settings(*method, seed, time_limit, threads, gap_limit)
    log = None if log_file is None else Path(log_file).expanduser()
    problem = Problem.of(
        instance, alpha, gamma, require=require, forbid=forbid, uncoverable=uncoverable, budget=budget
    )
    return with_skipped_rows(problem, run_method(problem, settings, log_file=log))


def record(
    instance: Instance | str | os.PathLike[str],
    results_dir: str | os.PathLike[str] = "results",
    *,
    alpha: float = DEFAULT_ALPHA,
    gamma: int = DEFAULT_GAMMA,
    solver: str | Solver = "scip",
    formulation: str | Formulation = DEFAULT_FORMULATION,
    uncertainty: str | Uncertainty = "uniform",
    seed: int = 0,
    time_limit: float | None = None,
    threads: int = 1,
    gap_limit: float = 0.0,
    memory_limit_mb: float | None = None,
    require: Iterable[object] = (),
    forbid: Iterable[object] = (),
    uncoverable: str = "infeasible",
    budget: float | None = None,
) -> Answer:
    """Make one run as the command line does: in a process of its own, and stored.

    Ctrl-C stores the best solution and then raises `KeyboardInterrupt`.

    Parameters
    ----------
    instance
        An instance, or its name or path.
    results_dir
        The result folder.
    alpha, gamma, solver, formulation, seed, time_limit, threads, gap_limit, require, forbid, uncoverable
        As for `solve`.
    budget
        As for `solve`.
    uncertainty
        Gives the probabilities of a file that has none.
    memory_limit_mb
        The resident memory that the solve may add.

    Returns
    -------
    Answer
        What was stored. A failure of the method is not raised: it is the answer's status.
    """
    model = uncertainty_model(uncertainty)
    method = named("solver", solver, SOLVERS), named("formulation", formulation, FORMULATIONS)
    settings = Settings(*method, seed, time_limit, threads, gap_limit, memory_limit_mb)
    source = (
        Source(instance, instance.name) if isinstance(instance, Instance) else load_source(instance, model)
    )
    problem = Problem.of(
        source.instance, alpha, gamma, require=require, forbid=forbid, uncoverable=uncoverable, budget=budget
    )
    store = Store(Path(os.path.expanduser(results_dir)))
    job = Job(source, problem, alpha, gamma, settings, settings.solver_version(), store)
    with deferred_signals() as stop:
        answer = execute(job, stop)
    if stop():
        raise KeyboardInterrupt
    return answer


def named(key: str, value: str | T, known: Mapping[str, Callable[[], T]]) -> T:
    """The object that a name stands for, with its default options; or the object itself."""
    if not isinstance(value, str):
        return value
    check_choice(key, value, known)
    return known[value]()
