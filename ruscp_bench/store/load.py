"""The three tables of a result folder, as DataFrames."""

from __future__ import annotations

import os
import shlex
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import pyarrow as pa
import pyarrow.compute as pc

from ruscp_bench.problem import InputError
from ruscp_bench.store.files import NameFilter, checked_stem, file_contents, file_names
from ruscp_bench.store.integrity import checked_folder, result_folder
from ruscp_bench.store.parse import parse_file
from ruscp_bench.store.schema import RUNS, TABLES

if TYPE_CHECKING:
    import pandas as pd

#: A table of one line takes far more memory than its values, so many are not kept apart.
_MOST_PARTS = 500
#: From this many files of runs on, opening them takes long enough to tell the user of `merge`.
_MANY_FILES = 1000


def load_runs(results_dir: str | os.PathLike[str] = "results") -> pd.DataFrame:
    """Load the runs table.

    Parameters
    ----------
    results_dir
        A result folder. A damaged file in any of its tables, or one of a newer format, raises `InputError`.
        A file that another program rewrote is read with a warning, and so is a folder that is slow to read
        for want of a merge.

    Returns
    -------
    DataFrame
        A line per run, failures too, oldest first.
    """
    folder = result_folder(results_dir)
    if (count := len(file_names(folder / "runs"))) >= _MANY_FILES:
        warnings.warn(
            f"{folder} holds its runs in {count:,} files, which are slow to read. "
            f"To pack them, run: ruscp-bench merge {shlex.quote(f'results_dir={folder}')}",
            stacklevel=2,
        )
    runs = read_table(checked_folder(folder), "runs")
    runs = runs.sort_by([("started_at", "ascending"), ("run_id", "ascending")])
    frame: pd.DataFrame = runs.to_pandas(use_threads=False)
    return frame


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
    folder: Path, name: str, columns: Sequence[str] | None = None, wanted: NameFilter = bool
) -> pa.Table:
    """One table of a folder, with each run once."""
    schema = TABLES[name]
    parts = (
        parse_file(path, data, schema, columns)[0] for path, data in file_contents(folder / name, wanted)
    )
    return join_once(parts, pa.schema(map(schema.field, columns)) if columns else schema)


def run_statuses(folder: Path) -> dict[str, str]:
    """The status of every run, by its id. It is taken from the name of an intact file, which is quicker."""
    found = {}
    for path, data in file_contents(folder / "runs"):
        run_id, _, status = (checked_stem(path, data) or "").partition(".")
        if status:
            found[run_id] = status
        else:
            runs = parse_file(path, data, RUNS, ("run_id", "status"))[0].to_pydict()
            found.update(zip(runs["run_id"], runs["status"], strict=True))
    return found


def join_once(parts: Iterable[pa.Table], schema: pa.Schema) -> pa.Table:
    """Join files of one table. A run that is in several, as during a merge, is taken from the first.

    A column that was declared after a file was written is null for its runs.
    """
    seen: set[str] = set()
    kept = [pa.Table.from_batches([], schema)]
    for part in parts:
        ids = run_ids(part)
        kept.append(part if seen.isdisjoint(ids) else only_runs(part, ids - seen))
        seen |= ids
        if len(kept) > _MOST_PARTS:
            kept = [_joined(kept)]
    return _joined(kept)


def _joined(parts: list[pa.Table]) -> pa.Table:
    try:
        return pa.concat_tables(parts, promote_options="permissive").combine_chunks()
    except pa.ArrowTypeError as error:
        raise InputError(f"a column that was added to the result files has two types: {error}") from None


def run_ids(table: pa.Table) -> set[str]:
    return set(table["run_id"].unique().to_pylist())


def only_runs(table: pa.Table, ids: set[str]) -> pa.Table:
    return table.filter(pc.is_in(table["run_id"], pa.array(ids, pa.string())))


def _load_details(folder: Path, name: str) -> pd.DataFrame:
    # A run's line is written last, so details without one belong to a run that never finished.
    finished = set(run_statuses(folder))
    frame: pd.DataFrame = only_runs(read_table(folder, name), finished).to_pandas(use_threads=False)
    return frame
