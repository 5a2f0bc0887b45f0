"""The three tables of a result folder, as DataFrames."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import pyarrow as pa

from ruscp_bench.problem import InputError
from ruscp_bench.store.files import checked_stem, read_file, read_files, table_files
from ruscp_bench.store.integrity import checked_folder
from ruscp_bench.store.schema import RUNS, TABLES, table_of

if TYPE_CHECKING:
    import pandas as pd

_ATTEMPTS = 5
_STATUS = ("run_id", "status")


def load_runs(results_dir: str | os.PathLike[str] = "results") -> pd.DataFrame:
    """Load the runs table.

    Parameters
    ----------
    results_dir
        A result folder. A damaged file in any of its tables, or one of a newer format, raises `InputError`.
        A file that another program rewrote is read with a warning.

    Returns
    -------
    DataFrame
        A line per run, failures too, oldest first.
    """
    runs = read_table(checked_folder(results_dir), "runs")
    return _frame(runs.sort_by([("started_at", "ascending"), ("run_id", "ascending")]))


def load_solutions(results_dir: str | os.PathLike[str] = "results") -> pd.DataFrame:
    """Load the solutions table.

    Parameters
    ----------
    results_dir
        A result folder.

    Returns
    -------
    DataFrame
        A line per chosen column of each run in `load_runs`.
    """
    return _load_details(checked_folder(results_dir), "solutions")


def load_trace(results_dir: str | os.PathLike[str] = "results") -> pd.DataFrame:
    """Load the trace table.

    Parameters
    ----------
    results_dir
        A result folder.

    Returns
    -------
    DataFrame
        A line per improvement of the objective or the bound of each run in `load_runs`.
    """
    return _load_details(checked_folder(results_dir), "trace")


def read_table(
    folder: Path, name: str, columns: Sequence[str] | None = None, prefix: str | tuple[str, ...] = ""
) -> pa.Table:
    """One table of a folder, with each run once; from the files whose names start with `prefix`."""
    for _ in range(_ATTEMPTS):
        try:
            parts = read_files(table_files(folder / name, prefix), TABLES[name], columns)
        except FileNotFoundError as error:
            vanished = error.filename  # a merge has packed it since the listing
        else:
            empty = table_of([], TABLES[name])
            return join_once([empty.select(columns) if columns else empty, *parts])
    raise InputError(f"{vanished} is listed but cannot be opened")


def run_statuses(folder: Path) -> list[tuple[str, str]]:
    """The id and status of every run, from the files' names where possible. A damaged file is named."""
    found = []
    try:
        for path in table_files(folder / "runs"):
            run_id, _, status = (checked_stem(path, path.read_bytes()) or "").partition(".")
            found += [(run_id, status)] if status else _pairs(read_file(path, RUNS, _STATUS))
    except FileNotFoundError:  # a merge has packed it since the listing
        return _pairs(read_table(folder, "runs", _STATUS))
    return found


def _pairs(table: pa.Table) -> list[tuple[str, str]]:
    return list(zip(*table.to_pydict().values(), strict=True))


def join_once(parts: Iterable[pa.Table]) -> pa.Table:
    """Join files of one table. A run that is in several, as during a merge, is taken from the first."""
    seen: set[str] = set()
    kept = []
    for part in parts:
        ids = run_ids(part)
        kept.append(part if seen.isdisjoint(ids) else only_runs(part, ids - seen))
        seen |= ids
    try:
        return pa.concat_tables(kept, promote_options="permissive")
    except pa.ArrowTypeError as error:
        raise InputError(f"a column that was added to the result files has two types: {error}") from None


def run_ids(table: pa.Table) -> set[str]:
    return set(table["run_id"].unique().to_pylist())


def only_runs(table: pa.Table, ids: set[str]) -> pa.Table:
    import pyarrow.compute as pc

    return table.filter(pc.is_in(table["run_id"], pa.array(ids, pa.string())))


def _load_details(folder: Path, name: str) -> pd.DataFrame:
    # A run's line is written last, so details without one belong to a run that never finished.
    finished = {run_id for run_id, _ in run_statuses(folder)}
    return _frame(only_runs(read_table(folder, name), finished))


def _frame(table: pa.Table) -> pd.DataFrame:
    frame: pd.DataFrame = table.combine_chunks().to_pandas(use_threads=False)
    return frame
