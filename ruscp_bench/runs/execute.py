"""One run, from its job to its stored rows."""

import math
from contextlib import nullcontext
from dataclasses import asdict, fields, replace
from datetime import UTC, datetime
from typing import Any

from numpy.typing import NDArray

from ruscp_bench.runs.answer import Answer
from ruscp_bench.runs.isolation import Watcher, solve_isolated
from ruscp_bench.runs.job import Job
from ruscp_bench.runs.provenance import environment, without_paths
from ruscp_bench.runs.settings import LIMITS, as_json, options_of
from ruscp_bench.runs.signals import StopRequested
from ruscp_bench.runs.validation import with_skipped_rows
from ruscp_bench.solvers.builtin import preset_in_force
from ruscp_bench.store.resume import find_runs, is_final, new_run_id
from ruscp_bench.store.schema import FORMAT_VERSION, RUNS, Row

_LARGEST_COUNT = 2**63 - 1


def execute(job: Job, stop: StopRequested, watch: Watcher | None = None) -> Answer:
    """Solve in isolation and store the run, whatever its status.

    A job that resumes gets the stored answer where there is one. After an early request to stop, nothing
    is stored, and the answer has no `run_id`.
    """
    store = job.store
    store.create()
    with store.lock(int(job.key, 16), give_up=stop) if job.resume else nullcontext():
        earlier = find_runs(store.folder, job.key) if job.resume else []
        for run in filter(is_final, earlier):
            return stored_answer(run)
        job.settings.formulation.prepare()  # once in this process, so that every child inherits the code
        if stop():
            return Answer("interrupted")
        run_id, started_at = new_run_id(job.key), datetime.now(UTC)
        if job.keep_log:
            store.add_to_log(run_id, "")
        log_file = store.log_file(run_id).absolute() if job.keep_log else None
        answer, traceback = solve_isolated(job, log_file, stop, watch)
        for run in earlier:
            # A licence's refusal is tried again, in case the licence is new, but is stored only once.
            if run["status"] == answer.status == "size_limit":
                return replace(answer, run_id=run["run_id"])
        answer = with_skipped_rows(job.problem, replace(answer, run_id=run_id))
        store.add(_row(job, answer, started_at), answer.columns, map(asdict, answer.trace))
        if traceback:
            store.add_to_log(run_id, traceback)  # It holds local paths, so it never goes into a row.
        return answer


def stored_answer(run: Row) -> Answer:
    """As much of an answer as a row of `find_runs` holds."""
    return Answer(**{field.name: run[field.name] for field in fields(Answer) if field.name in run})


def _row(job: Job, answer: Answer, started_at: datetime) -> Row:
    source, problem, instance, settings = job.source, job.problem, job.problem.instance, job.settings
    uncertainty_options = options_of(source.uncertainty)
    hints = getattr(settings.formulation, "hints", False)  # all that is known of a run that built no model
    return {
        **{field.name: getattr(answer, field.name) for field in fields(answer) if field.name in RUNS.names},
        **asdict(answer.effects),
        "statistics": _statistics(answer.effects.statistics),
        "message": answer.message and without_paths(answer.message),
        # The problem.
        "instance": instance.name,
        "alpha": _common(problem.alpha),
        "gamma": _common(problem.gamma),
        "default_alpha": float(job.default_alpha),
        "default_gamma": min(int(job.default_gamma), _LARGEST_COUNT),
        "problem_hash": problem.content_hash,
        "matrix_hash": instance.matrix_hash,
        "family": source.family,
        "uncertainty": source.uncertainty and source.uncertainty.name,
        "uncertainty_seed": uncertainty_options.pop("seed", None),
        "uncertainty_options": source.uncertainty and as_json(uncertainty_options),
        **{name: getattr(instance, name) for name in ("n_rows", "n_columns", "n_pairs")},
        "published_optimum": None if problem.has_side_conditions else source.published_optimum,
        "require": as_json(problem.require),
        "forbid": as_json(problem.forbid),
        "uncoverable": problem.uncoverable,
        "budget": problem.budget,
        "rows_skipped": len(answer.skipped),
        "skipped_rows": as_json([asdict(row) for row in answer.skipped]),
        # The settings.
        "solver": settings.solver.name,
        "formulation": settings.formulation.name,
        **{name: getattr(settings, name) for name in ("seed", *LIMITS)},
        "solver_preset": answer.solver_preset or preset_in_force(settings.solver, hints is True),
        "settings_hash": settings.content_hash,
        "formulation_options": without_paths(settings.formulation_options),
        "solver_options": without_paths(settings.solver_options),
        # Provenance.
        **{
            name: getattr(job, name)
            for name in ("experiment", "parallel_jobs", "solver_version", "code_hash")
        },
        **environment(),
        "format_version": FORMAT_VERSION,
        "started_at": started_at,
    }


def _statistics(own: dict[str, float]) -> str | None:
    finite = {name: value if math.isfinite(value) else None for name, value in own.items()}
    return as_json(finite) if finite else None


def _common(values: NDArray[Any]) -> object:
    """The value that every row has, or None where they differ."""
    return values[0].item() if (values == values[0]).all() else None
