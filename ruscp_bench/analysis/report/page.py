"""The report as one HTML page that needs no other file."""

import base64
import math
from collections.abc import Mapping, Sequence

import jinja2
import pandas as pd

from ruscp_bench.analysis.figures.styles import method_styles
from ruscp_bench.analysis.formats import displayed, numeric_columns
from ruscp_bench.analysis.methods import SETTINGS
from ruscp_bench.analysis.report.findings import Findings
from ruscp_bench.analysis.report.gallery import Picture
from ruscp_bench.analysis.statistics.conditions import MACHINE, VERSIONS
from ruscp_bench.analysis.statistics.subsets import table_factors
from ruscp_bench.formatting import counted, short_commit
from ruscp_bench.problem.kinds import BUDGET

_RUN_COLUMNS = (
    "instance alpha gamma seed solver method status objective bound gap total_seconds nodes cuts "
    "lp_bound root_bound solves message run_id"
)
_BUDGET_COLUMNS = _RUN_COLUMNS.replace("gamma", "gamma budget").replace("status", "status covered_share cost")


def page(findings: Findings, pictures: Sequence[Picture], scope: str, others: Mapping[str, Findings]) -> str:
    """`others` has the reports on other kinds of problem, by the paths of their pages from this one."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__ or "", "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        displayed=displayed, numeric=numeric_columns, counted=counted, embedded=_embedded, of=_of
    )
    runs = findings.runs
    columns = (_BUDGET_COLUMNS if findings.kind is BUDGET else _RUN_COLUMNS).split()
    return environment.get_template("page.html").render(
        findings=findings,
        tables=findings.tables,
        factors=table_factors(runs),
        kind=findings.kind,
        others=others,
        scope=scope,
        solvers=sorted(set(runs["solver"])),
        problems=runs["problem_hash"].nunique(),
        matrices=runs.groupby("problem_hash")["matrix_hash"].first().nunique(),
        pictures=pictures,
        styles=method_styles(runs),
        methods=runs[["method", *SETTINGS, "solver_preset"]]
        .drop_duplicates()
        .sort_values(["solver", "method"]),
        machines=_machines(runs),
        run_columns=[name.replace("total_", "").replace("_", " ") for name in columns],
        run_lines=_run_lines(runs[columns]),
    )


def _machines(runs: pd.DataFrame) -> pd.DataFrame:
    """Each combination of machine, versions and limits, with its number of runs."""
    columns = ["solver", *VERSIONS, "commit", *MACHINE, "time_limit", "threads"]
    lines = runs.groupby(columns, dropna=False).size().rename("runs").reset_index()
    return lines.assign(commit=lines["commit"].map(short_commit), code_hash=lines["code_hash"].str[:8])


def _of(table: pd.DataFrame, solver: str) -> pd.DataFrame:
    return table[table["solver"] == solver].drop(columns="solver")


def _embedded(svg: bytes) -> str:
    # As an image, a figure cannot run a script or clash with another's element names.
    return "data:image/svg+xml;base64," + base64.b64encode(svg).decode("ascii")


def _run_lines(runs: pd.DataFrame) -> list[list[object]]:
    """The runs as JSON values, for the page's script to sort and show a page at a time."""
    return [
        [None if isinstance(value, float) and not math.isfinite(value) else value for value in line]
        for line in runs.to_numpy().tolist()
    ]
