import itertools
import math
import os
import re
import shutil
from dataclasses import fields
from datetime import UTC, datetime
from pathlib import Path
from unittest.mock import Mock

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from ruscp_bench.cli.main import main
from ruscp_bench.model import Effects
from ruscp_bench.problem import InputError
from ruscp_bench.runs import load_runs, load_solutions, load_trace, merge_results
from ruscp_bench.runs.answer import Answer
from ruscp_bench.store import files
from ruscp_bench.store.schema import FORMAT_KEY, FORMAT_VERSION, RUNS, TABLES, table_of
from ruscp_bench.store.write import Store

ROOT = Path(__file__).parents[2]
DETAILS = ("007", "NA"), ({"seconds": 0.1, "objective": 3}, {"seconds": 0.2, "objective": 2, "bound": 2})


class Died(BaseException):
    """Stands for a kill between two steps on the disk."""


def fill(folder, *run_ids):
    store = Store(folder)
    store.create()
    for run_id in run_ids:
        store.add({"run_id": run_id, "status": "optimal", "objective": 2.0}, *DETAILS)
    return folder


def assert_holds(folder, run_ids):
    assert sorted(load_runs(folder).run_id) == list(run_ids)
    for details in (load_solutions(folder), load_trace(folder)):
        assert sorted(details.run_id) == sorted(2 * list(run_ids))


def die_at(step, patch):
    """Make the rename or removal of that number, and all later ones, fail."""
    steps = itertools.count()

    def guarded(real):
        def call(*arguments, **options):
            if next(steps) >= step:
                raise Died
            return real(*arguments, **options)

        return call

    patch.setattr(os, "replace", guarded(os.replace))
    patch.setattr(os, "unlink", guarded(os.unlink))


def test_the_stored_folder_of_this_format_opens_whole():
    """Results that users have stored stay readable: a change that breaks this needs a new version."""
    folder = ROOT / "tests/data" / f"results_v{FORMAT_VERSION}"
    runs, solutions = load_runs(folder), load_solutions(folder)

    assert list(runs.columns) == RUNS.names
    assert list(runs.status) == ["optimal", "optimal", "infeasible", "optimal"]
    assert list(solutions.column[solutions.run_id == runs.run_id[1]]) == ["1", "2"]
    assert set(load_trace(folder).run_id) == set(runs.run_id[runs.status == "optimal"])
    for name, schema in TABLES.items():
        for path in (folder / name).iterdir():
            assert all(schema.field(field.name) == field for field in pq.read_schema(path))


def test_every_column_is_declared_and_documented():
    """No fact of an answer is dropped on the way to the table, and the docs list exactly the columns."""
    facts = {field.name for kind in (Answer, Effects) for field in fields(kind)}
    assert facts - set(RUNS.names) == {"columns", "shortfalls", "trace", "effects", "skipped"}
    sections = (ROOT / "docs/results.md").read_text().split("\n## ")
    for name, schema in TABLES.items():
        section = next(text for text in sections if text.startswith(f"The {name} table"))
        first_cells = " ".join(re.findall(r"^\| (`[^|]+)\|", section, re.MULTILINE))
        assert sorted(re.findall(r"`(\w+)`", first_cells)) == sorted(schema.names)


def test_a_newer_version_is_refused_by_name(tmp_path):
    """It is never misread."""
    path = fill(tmp_path, "a") / "runs/new.parquet"
    pq.write_table(RUNS.with_metadata({FORMAT_KEY: "99"}).empty_table(), path)

    with pytest.raises(InputError, match=r"new\.parquet has format version 99.*Upgrade"):
        load_runs(tmp_path)


def test_added_columns_need_no_new_version(tmp_path):
    """Older files lack them and newer ones bring their own; a merge keeps both."""
    table = pa.table({"run_id": ["b"], "later": [7]}).replace_schema_metadata(RUNS.metadata)
    pq.write_table(table, fill(tmp_path, "a") / "runs/b.parquet")

    with pytest.warns(UserWarning, match="b.parquet was written by another program"):
        merge_results(tmp_path)

    assert list(load_runs(tmp_path).later.fillna(0)) == [0, 7]


@pytest.mark.parametrize("name", TABLES)
@pytest.mark.parametrize("damage", ["empty", "cut", "flipped", "foreign"])
def test_a_damaged_file_is_named(tmp_path, name, damage):
    """Neither a loader nor a merge passes over it, and the merge removes nothing."""
    path = next((fill(tmp_path, "some_run", "b") / name).glob("some_run*"))
    data = path.read_bytes()
    if damage == "foreign":
        pd.DataFrame({"x": [1]}).to_parquet(path)
    else:
        flipped = data.replace(b"some_run", b"same_run")
        path.write_bytes({"empty": b"", "cut": data[:-20], "flipped": flipped}[damage])
    load = {"runs": load_runs, "solutions": load_solutions, "trace": load_trace}[name]

    for action in (load, merge_results):
        with pytest.raises(InputError, match=re.escape(str(path))):
            action(tmp_path)
    assert len(list(tmp_path.rglob("*.parquet"))) == 6


@pytest.mark.parametrize("step", range(5))
def test_a_run_is_stored_whole_or_not_at_all(tmp_path, step):
    """Wherever the writer dies, the tables open and show nothing of its run."""
    fill(tmp_path, "a")
    with pytest.MonkeyPatch.context() as patch:
        die_at(step, patch)
        with pytest.raises(Died):
            Store(tmp_path).add({"run_id": "b", "status": "optimal"}, *DETAILS)

    assert_holds(tmp_path, "a")
    assert list(pd.read_parquet(tmp_path / "runs").run_id) == ["a"]


def test_merge_joins_and_packs_without_duplicates(tmp_path, capsys):
    """Overlapping and repeated sources add each run once, and are left as they were."""
    one, two, out = fill(tmp_path / "one", "a", "b"), fill(tmp_path / "two, é", "b", "c"), tmp_path / "all"

    assert main(["merge", f"results_dir={out}", f"sources=[{one},'{two}']"]) == 0
    assert main(["merge", f"results_dir={out}", f"sources={two}"]) == 0
    assert merge_results(out, out) == 3

    assert "holds 3 runs" in capsys.readouterr().out
    assert_holds(out, "abc")
    assert_holds(one, "ab")
    assert [len(os.listdir(out / name)) for name in TABLES] == [1, 1, 1]
    assert list(pd.read_parquet(out / "solutions").column) == ["007", "NA"] * 3


@pytest.mark.parametrize("step", range(12))
def test_an_interrupted_merge_loses_nothing(tmp_path, step):
    """At each of its steps the loaders give every run once, and the next merge completes it."""
    own, other = fill(tmp_path / "own", "a", "b"), fill(tmp_path / "other", "c")
    with pytest.MonkeyPatch.context() as patch:
        die_at(step, patch)
        with pytest.raises(Died):
            merge_results(own, other)

    assert_holds(own, "abc" if len(load_runs(own)) == 3 else "ab")
    merge_results(own, other)
    assert_holds(own, "abc")
    assert [len(pd.read_parquet(own / name)) for name in TABLES] == [3, 6, 6]


def test_merge_spares_a_run_that_is_being_written(tmp_path):
    """A sweep that has written a solution but not yet its line loses nothing to a merge."""
    line = next(fill(tmp_path, "a", "b").glob("runs/b.*"))
    line.rename(tmp_path / "aside")

    merge_results(tmp_path)
    (tmp_path / "aside").rename(line)

    assert_holds(tmp_path, "ab")


def test_merge_refuses_a_half_copied_folder(tmp_path):
    """No run gets a line without its solution."""
    shutil.rmtree(fill(tmp_path / "copy", "a") / "solutions")

    with pytest.raises(InputError, match="solution of run a is missing"):
        merge_results(tmp_path / "all", tmp_path / "copy")


def test_a_folder_inside_another_stays_apart(tmp_path):
    """The published study in results/published never mixes with a user's runs in results."""
    fill(tmp_path / "published", "p")

    merge_results(fill(tmp_path, "a"))

    assert_holds(tmp_path, "a")
    assert_holds(tmp_path / "published", "p")


def assert_all_readers_find(folder, run_ids):
    for name in TABLES:
        tables = (
            pd.read_parquet(folder / name),
            pl.read_parquet(folder / name),
            duckdb.read_parquet(str(folder / name / "*")).df(),
        )
        assert all(set(table["run_id"]) >= set(run_ids) for table in tables)


@pytest.mark.parametrize("step", range(3))
def test_other_readers_open_the_folder_while_a_draft_exists(tmp_path, step):
    """pandas, Polars and DuckDB never see a half-written file, during a write or after a kill."""
    fill(tmp_path, "a")
    real, calls = os.replace, itertools.count()

    def replace(draft, target):
        if next(calls) == step:
            os.truncate(draft, 10)
            raise Died
        real(draft, target)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(os, "replace", replace)
        patch.setattr(os, "unlink", lambda *_, **__: None)
        with pytest.raises(Died):
            Store(tmp_path).add({"run_id": "b", "status": "optimal"}, *DETAILS)

    assert len(list(tmp_path.rglob("*.tmp"))) == 1
    assert_all_readers_find(tmp_path, "a")


def test_merge_leaves_an_old_folder_open_to_every_reader(tmp_path):
    """It gives all runs the same columns, and removes abandoned drafts but not one being written."""
    shutil.copytree(ROOT / "tests/data/results_v1", tmp_path, dirs_exist_ok=True)
    abandoned, fresh = fill(tmp_path, "a") / f"runs/.{'0' * 16}.tmp", tmp_path / f".{'1' * 16}.tmp"
    for draft in (abandoned, fresh):
        draft.write_bytes(b"PAR1")
    os.utime(abandoned, (0, 0))

    assert merge_results(tmp_path) == 5

    assert list(tmp_path.rglob("*.tmp")) == [fresh]
    assert_all_readers_find(tmp_path, "a")


@pytest.mark.parametrize("odd", [None, "older", "newer", "copied"])
def test_many_files_load_as_few_do(tmp_path, monkeypatch, odd):
    """The quick way for a large folder gives the same tables, also beside another release's columns."""
    shutil.copytree(ROOT / "tests/data/results_v1", tmp_path, dirs_exist_ok=True)
    row = {"run_id": "é\x03", "status": "error", "bound": math.inf, "gap": 0.1 + 0.2, "verified": False}
    row |= {"nodes": 2**63 - 1, "message": "a\n\x02ruscp_bench.lines\x02", "started_at": datetime.now(UTC)}
    Store(fill(tmp_path, "a", "b")).add(row, *DETAILS)
    if odd == "copied":
        path = next(tmp_path.glob("trace/a.*"))
        shutil.copy(path, path.with_name(f"copy of {path.name}"))
    elif odd:
        schema = pa.schema([RUNS.field("run_id"), *[pa.field("later", pa.int64())] * (odd == "newer")])
        files.write_file(table_of([{"run_id": "c", "later": 7}], schema), tmp_path / "runs", "c.error")

    def tables():
        frames = (load(tmp_path) for load in (load_runs, load_solutions, load_trace))
        return [frame.sort_values("run_id", kind="stable", ignore_index=True) for frame in frames]

    slow = tables()
    monkeypatch.setattr(files, "_MANY_FILES", 2)
    parsed = Mock(wraps=files.read_file)
    monkeypatch.setattr(files, "read_file", parsed)

    for expected, found in zip(slow, tables(), strict=True):
        pd.testing.assert_frame_equal(found, expected, check_exact=True)
    assert any(call.args[0].name.startswith("a.") for call in parsed.call_args_list) == (odd == "newer")
