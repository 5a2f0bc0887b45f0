"""A finished run as its line of the runs table."""

from dataclasses import asdict, fields
from datetime import datetime
from typing import Any

from numpy.typing import NDArray

from ruscp_bench.runs.job import Job, Loaded
from ruscp_bench.runs.provenance import environment, without_paths
from ruscp_bench.runs.settings import as_json, options_of
from ruscp_bench.runs.worker import Ending
from ruscp_bench.store.schema import FORMAT_VERSION, RUNS

_LARGEST_COUNT = 2**63 - 1


def run_row(run_id: str, loaded: Loaded, ending: Ending, started_at: datetime) -> dict[str, object]:
    answer = ending.answer
    return {
        "run_id": run_id,
        **{field.name: getattr(answer, field.name) for field in fields(answer) if field.name in RUNS.names},
        **asdict(answer.effects),
        "message": answer.message and without_paths(answer.message),
        "peak_memory_mb": ending.peak_memory_mb,
        **_problem_columns(loaded),
        **_settings_columns(loaded.job),
        **asdict(environment()),
        "solver_version": loaded.solver_version,
        "code_hash": loaded.code_hash,
        "format_version": FORMAT_VERSION,
        "started_at": started_at,
    }


def _problem_columns(loaded: Loaded) -> dict[str, object]:
    source, problem, instance = loaded.source, loaded.problem, loaded.problem.instance
    options = options_of(source.uncertainty)
    return {
        "instance": instance.name,
        "alpha": _common(problem.alpha),
        "gamma": _common(problem.gamma),
        "default_alpha": float(loaded.job.case.alpha),
        "default_gamma": min(int(loaded.job.case.gamma), _LARGEST_COUNT),
        "problem_hash": problem.content_hash,
        "family": source.family,
        "uncertainty": source.uncertainty and source.uncertainty.name,
        "uncertainty_seed": options.pop("seed", None),
        "uncertainty_options": source.uncertainty and as_json(options),
        "n_rows": instance.n_rows,
        "n_columns": instance.n_columns,
        "n_pairs": instance.n_pairs,
        "published_optimum": source.published_optimum,
    }


def _settings_columns(job: Job) -> dict[str, object]:
    settings = job.settings
    return {
        "solver": settings.solver.name,
        "formulation": settings.formulation.name,
        "seed": settings.seed,
        "settings_hash": settings.content_hash,
        "formulation_options": without_paths(settings.formulation_options),
        "solver_options": without_paths(settings.solver_options),
        "experiment": job.experiment,
        "time_limit": settings.time_limit,
        "gap_limit": settings.gap_limit,
        "memory_limit_mb": settings.memory_limit_mb,
        "threads": settings.threads,
        "parallel_jobs": job.parallel_jobs,
    }


def _common(values: NDArray[Any]) -> object:
    """The value that every row has, or None where they differ."""
    return values[0].item() if (values == values[0]).all() else None
