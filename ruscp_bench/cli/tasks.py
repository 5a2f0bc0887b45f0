"""What is left to do of a plan, and how each piece ended."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ruscp_bench.runs.execute import Finished
from ruscp_bench.runs.isolation import longest_seconds
from ruscp_bench.runs.job import Job, Loaded, Loader
from ruscp_bench.runs.settings import options_of
from ruscp_bench.store.resume import Ledger, read_ledger


@dataclass(frozen=True)
class Task:
    """A job that has to be run.

    Attributes
    ----------
    label
        What tells it from the other runs of its sweep.
    refused
        Whether a licence's refusal of it is stored already. It is tried again, in case the licence is new.
    """

    job: Job
    label: str
    refused: bool = False


@dataclass(frozen=True)
class Receipt:
    """How a task ended, in the little that a sweep shows of it."""

    status: str
    text: str
    failed: bool = False

    @classmethod
    def of(cls, finished: Finished | None) -> "Receipt":
        if finished is None:
            return cls("skipped", "skipped: another sweep has just stored it")
        answer = finished.ending.answer
        parts = [answer.status if answer.objective is None else f"{answer.status} {answer.objective:.10g}"]
        if answer.gap:
            parts.append(f"gap {answer.gap:.2%}")
        parts.append(f"{answer.total_seconds or 0:.2f} s")
        text = ", ".join(parts) + (f": {answer.message}" if answer.message else "")
        if finished.ending.traceback:
            text += f" (traceback in {finished.log_file})"
        return cls(answer.status, text, has_failed(finished))


def has_failed(finished: Finished) -> bool:
    status = finished.ending.answer.status
    return status in ("error", "invalid", "memory_limit") or (
        status == "time_limit" and finished.ending.killed
    )


def pending_tasks(jobs: Sequence[Job], loader: Loader) -> list[Task]:
    """Read every instance and try every solver, so that faults show at once; then drop what is done."""
    resume = jobs[0].resume
    ledger = read_ledger(jobs[0].results_dir) if resume else Ledger()
    varying = _varying_keys(jobs)
    tasks, done = [], set(ledger.finished)
    for job in jobs:
        loaded = loader.load(job)
        key = loaded.key
        if key not in done:
            tasks.append(Task(job, label(loaded, varying), key in ledger.refused))
        if resume:
            done.add(key)  # two cases can be one problem, as when the file sets its own alpha
    return tasks


def longest_time(tasks: Sequence[Task], parallel_jobs: int) -> float:
    """The most seconds that the solves can take, even if every one hangs."""
    seconds = [longest_seconds(task.job.settings.time_limit) for task in tasks]
    longest = max(seconds, default=0.0)
    # Graham's bound for handing each job to the first free worker.
    return longest if math.isinf(longest) else (sum(seconds) - longest) / parallel_jobs + longest


def label(loaded: Loaded, varying: Sequence[str] = ()) -> str:
    job, values = loaded.job, _details(loaded.job) if varying else {}
    words = [
        loaded.problem.instance.name,
        f"alpha={job.case.alpha:g}" if (loaded.problem.alpha == job.case.alpha).all() else "alpha=(file's)",
        f"gamma={job.case.gamma:g}" if (loaded.problem.gamma == job.case.gamma).all() else "gamma=(file's)",
        f"{job.settings.solver.name}/{job.settings.formulation.name}",
    ]
    return " ".join(words + [f"{key}={values[key][1]}" for key in varying if key in values])


def _varying_keys(jobs: Sequence[Job]) -> list[str]:
    seen: dict[tuple[str, str], set[str]] = {}
    for job in jobs:
        for key, (owner, value) in _details(job).items():
            seen.setdefault((key, owner), set()).add(value)
    return list(dict.fromkeys(key for (key, _), values in seen.items() if len(values) > 1))


def _details(job: Job) -> dict[str, tuple[str, str]]:
    """Each setting that a label may have to show, with the name of the method part that it belongs to."""
    settings = job.settings
    plain = ("seed", "time_limit", "threads", "gap_limit", "memory_limit_mb")
    details = {key: ("", str(getattr(settings, key))) for key in plain}
    details["uncertainty"] = ("", job.case.uncertainty.name)
    parts: dict[str, Any] = {
        "uncertainty": job.case.uncertainty,
        "solver": settings.solver,
        "formulation": settings.formulation,
    }
    for group, part in parts.items():
        details |= {f"{group}.{key}": (part.name, str(value)) for key, value in options_of(part).items()}
    return details
