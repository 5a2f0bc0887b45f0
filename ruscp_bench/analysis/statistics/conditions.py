"""The conditions under which runs were timed, and where they were not alike."""

import json
from collections.abc import Iterator

import pandas as pd

from ruscp_bench.analysis.methods import method_order, raw_parameters
from ruscp_bench.analysis.statistics.pairing import by_solver
from ruscp_bench.formatting import counted

#: Times are comparable only where all of these agree.
MACHINE = ["cpu", "cpu_count", "platform", "parallel_jobs"]
VERSIONS = ["solver_version", "package_version", "python_version", "code_hash"]
_LIMITS = ["time_limit", "gap_limit", "memory_limit_mb", "threads"]
_KINDS = {
    "machines": MACHINE,
    "limits": _LIMITS,
    "versions": VERSIONS,
    "solver parameters": ["params"],
}
#: A run that waited for a core for more than this share of its time was not alone on it.
_CROWDED = 0.1


def cautions(runs: pd.DataFrame) -> pd.DataFrame:
    """What makes a solver's timings unlike: mixed machines, limits, versions or presets, or a busy core.

    Parameters
    ----------
    runs
        The runs table.

    Returns
    -------
    `solver`, `caution` and `detail`. Empty if all runs were timed alike.
    """
    lines = [(group.solver, *line) for group in by_solver(runs) for line in _cautions(group.timed)]
    return pd.DataFrame(lines, columns=["solver", "caution", "detail"])


def _cautions(runs: pd.DataFrame) -> Iterator[tuple[str, str]]:
    params = {text: json.dumps(raw_parameters(text)) for text in runs["solver_options"].unique()}
    runs = runs.assign(params=runs["solver_options"].map(params))
    for kind, columns in _KINDS.items():
        if mixed := [_values(runs, column) for column in columns if runs[column].nunique(dropna=False) > 1]:
            yield f"mixed {kind}", "; ".join(mixed)
    if runs["solver_preset"].nunique() > 1:
        sides = [f"{name} for {', '.join(method_order(own))}" for name, own in runs.groupby("solver_preset")]
        yield "different presets", f"{'; '.join(sides)}. Set solver.preset to compare them on equal terms"
    waited = runs["waiting_seconds"]
    if crowded := int(((waited > _CROWDED * runs["total_seconds"]) & (waited > 0.05)).sum()):
        detail = f"{counted(crowded, 'run')} spent over {_CROWDED:.0%} of the time waiting for a core"
        yield "busy machine", detail


def _values(runs: pd.DataFrame, column: str) -> str:
    counts = runs[column].value_counts(dropna=False)
    shown = [f"{_shown(value)} ({counted(count, 'run')})" for value, count in counts.head(4).items()]
    return f"{column} is " + ", ".join(shown) + (f" and {len(counts) - 4} more" if len(counts) > 4 else "")


def _shown(value: object) -> str:
    text = f"{value:g}" if isinstance(value, float) else str(value)
    return "none" if text in ("", "nan", "inf") else text
