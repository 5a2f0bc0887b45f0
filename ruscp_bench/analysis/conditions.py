"""The conditions under which runs were timed, and where they were not alike."""

from collections.abc import Iterator

import pandas as pd

from ruscp_bench.analysis.pairing import by_solver, timed
from ruscp_bench.analysis.table import label_runs
from ruscp_bench.formatting import counted

#: Times are comparable only where all of these agree.
MACHINE = ["cpu", "cpu_count", "platform", "parallel_jobs"]
_VERSIONS = ["solver_version", "package_version", "python_version", "code_hash"]
_LIMITS = ["time_limit", "gap_limit", "memory_limit_mb", "threads"]
_KINDS = {
    "machines": MACHINE,
    "limits": _LIMITS,
    "versions": _VERSIONS,
    "solver parameters": ["solver_options"],
}
#: A run that waited for a core for more than this share of its time was not alone on it.
_CROWDED = 0.1


def cautions(runs: pd.DataFrame) -> pd.DataFrame:
    """What makes a solver's timings unlike each other: mixed machines, limits or versions, or a busy core.

    Returns
    -------
    `solver`, `caution` and `detail`. Empty if all runs were timed alike.
    """
    lines = [(solver, *line) for solver, table in by_solver(runs) for line in _cautions(timed(table))]
    return pd.DataFrame(lines, columns=["solver", "caution", "detail"])


def environments(runs: pd.DataFrame) -> pd.DataFrame:
    """Each combination of machine, versions and limits, with its number of runs."""
    columns = ["solver", *_VERSIONS, "commit", *MACHINE, "time_limit", "threads"]
    return label_runs(runs).groupby(columns, dropna=False).size().rename("runs").reset_index()


def _cautions(runs: pd.DataFrame) -> Iterator[tuple[str, str]]:
    for kind, columns in _KINDS.items():
        if mixed := [_values(runs, column) for column in columns if runs[column].nunique(dropna=False) > 1]:
            yield f"mixed {kind}", "; ".join(mixed)
    waited = runs["waiting_seconds"]
    if crowded := int(((waited > _CROWDED * runs["total_seconds"]) & (waited > 0.05)).sum()):
        yield (
            "busy machine",
            f"{counted(crowded, 'run')} spent over {_CROWDED:.0%} of the time waiting for a core",
        )


def _values(runs: pd.DataFrame, column: str) -> str:
    counts = runs[column].value_counts(dropna=False)
    shown = [f"{_shown(value)} ({counted(count, 'run')})" for value, count in counts.head(4).items()]
    return f"{column} is " + ", ".join(shown) + (f" and {len(counts) - 4} more" if len(counts) > 4 else "")


def _shown(value: object) -> str:
    text = f"{value:g}" if isinstance(value, float) else str(value)
    return "none" if text in ("", "nan", "inf") else text
