"""The declared Arrow schema of each result table, and Python values in that form."""

from collections.abc import Mapping, Sequence
from typing import Any

import pyarrow as pa

Row = Mapping[str, Any]

FORMAT_VERSION = 1
FORMAT_KEY = "ruscp_bench.format_version"

_TEXT, _COUNT, _REAL, _FLAG = pa.string(), pa.int64(), pa.float64(), pa.bool_()
_METADATA = {FORMAT_KEY: str(FORMAT_VERSION)}


def _columns(kind: pa.DataType, names: str) -> list[tuple[str, pa.DataType]]:
    return [(name, kind) for name in names.split()]


RUNS = pa.schema(
    [
        *_columns(_TEXT, "run_id instance solver formulation"),
        ("alpha", _REAL),
        *_columns(_COUNT, "gamma seed"),
        ("status", _TEXT),
        *_columns(_REAL, "objective bound gap"),
        ("verified", _FLAG),
        *_columns(_REAL, "total_seconds build_seconds solve_seconds callback_seconds"),
        *_columns(_COUNT, "nodes cuts callbacks lp_iterations"),
        *_columns(_REAL, "root_bound work cpu_seconds waiting_seconds peak_memory_mb min_coverage"),
        ("message", _TEXT),
        # What the formulation's ingredients did.
        *_columns(_COUNT, "coefficients_clipped cuts_oracle cuts_near_miss cuts_counting cuts_submodular"),
        *_columns(_COUNT, "cuts_hull columns_fixed repairs"),
        *_columns(_REAL, "start_objective presearch_bound"),
        *_columns(_REAL, "lp_seconds separation_seconds heuristic_seconds reduction_seconds"),
        # The problem.
        *_columns(_TEXT, "problem_hash family uncertainty uncertainty_options"),
        *_columns(_COUNT, "uncertainty_seed n_rows n_columns n_pairs default_gamma"),
        ("default_alpha", _REAL),
        ("published_optimum", _REAL),
        *_columns(_COUNT, "model_variables model_constraints model_nonzeros"),
        # The settings. The three *_options columns hold JSON objects with sorted keys.
        *_columns(_TEXT, "settings_hash formulation_options solver_options experiment"),
        *_columns(_REAL, "time_limit gap_limit memory_limit_mb"),
        *_columns(_COUNT, "threads parallel_jobs"),
        # Provenance.
        *_columns(_TEXT, "solver_version package_version python_version code_hash commit cpu platform"),
        *_columns(_COUNT, "cpu_count format_version"),
        ("started_at", pa.timestamp("us", tz="UTC")),
        # The side conditions. All but uncoverable and rows_skipped hold JSON lists.
        *_columns(_TEXT, "require forbid uncoverable skipped_rows"),
        ("rows_skipped", _COUNT),
        # Older runs lack the columns from here on. The statistics are a plug-in's own, as a JSON object.
        ("lp_bound", _REAL),
        ("solves", _COUNT),
        *_columns(_TEXT, "solver_preset statistics matrix_hash"),
        *_columns(_REAL, "budget cost covered_share"),
        *_columns(_COUNT, "rows_robust"),
    ],
    metadata=_METADATA,
)
SOLUTIONS = pa.schema(_columns(_TEXT, "run_id column"), metadata=_METADATA)
TRACE = pa.schema([("run_id", _TEXT), *_columns(_REAL, "seconds objective bound")], metadata=_METADATA)
TABLES = {"runs": RUNS, "solutions": SOLUTIONS, "trace": TRACE}


def table_of(rows: Sequence[Row], schema: pa.Schema) -> pa.Table:
    """The table of `rows`. A value that is None or missing is null."""
    columns = [[_stored(row.get(field.name), field.type) for row in rows] for field in schema]
    return pa.table(columns, schema=schema)


def _stored(value: Any, kind: pa.DataType) -> Any:
    """A value in its column's type, since a plug-in may give a count as a float."""
    if value is None or pa.types.is_timestamp(kind):
        return value
    if kind == _TEXT:
        # A file's name may hold bytes that are not UTF-8, which Parquet refuses.
        return str(value).encode(errors="backslashreplace")
    return {_COUNT: int, _REAL: float, _FLAG: bool}[kind](value)
