import itertools
import os
import re
import shutil
from dataclasses import fields
from pathlib import Path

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
from ruscp_bench.store import check_files, files, merge
from ruscp_bench.store.schema import FORMAT_KEY, FORMAT_VERSION, RUNS, TABLES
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


def test_a_file_with_a_copy_of_its_lines_before_the_footer_opens(tmp_path):
    """Release 0.2 wrote its small files so."""
    for path in list(fill(tmp_path, "a").glob("*/*.parquet")):
        data, stem = path.read_bytes(), files.checked_stem(path, path.read_bytes())
        footer = -8 - int.from_bytes(data[-8:-4], "little")
        data = data[:footer] + b'\x02ruscp_bench.lines\x02{"run_id": "a"}\x03' + data[footer:]
        path.unlink()
        path.with_name(stem + files.checksum_ending(data)).write_bytes(data)

    assert_holds(tmp_path, "a")


def test_a_reader_misses_no_run_that_is_packed_meanwhile(tmp_path):
    """The files that it has listed vanish after it has read the first."""
    contents = files.file_contents(fill(tmp_path, "a", "b", "c") / "runs")
    next(contents)

    merge_results(tmp_path)

    assert [list(pd.read_parquet(path).run_id) for path, _ in contents] == [["a", "b", "c"]]


class TestPackSweep:
    IDS = tuple(f"{number:015x}{0:09x}" for number in range(1, 6))

    @pytest.fixture(autouse=True)
    def few_runs_are_many(self, monkeypatch):
        monkeypatch.setattr(merge, "_FEWEST_TO_PACK", 3)
        monkeypatch.setattr(merge, "_RUNS_A_STEP", 2)

    def pack(self, folder, count=4, stop=lambda: False):
        merge.pack_sweep(Store(folder), {run_id[:15] for run_id in self.IDS[:count]}, stop)

    def small(self, folder, name="runs"):
        return [file[:24] for file in files.file_names(folder / name) if not file.startswith(files.PACKED)]

    def test_only_its_own_files_are_packed_and_only_if_many(self, tmp_path):
        """The last run is another sweep's."""
        self.pack(fill(tmp_path, *self.IDS), count=2)
        assert self.small(tmp_path) == list(self.IDS)

        self.pack(tmp_path)

        assert [self.small(tmp_path, name) for name in TABLES] == [[self.IDS[4]]] * 3
        assert_holds(tmp_path, self.IDS)

    def test_ctrl_c_ends_it_between_two_steps(self, tmp_path):
        """Other readers then see no run twice."""
        self.pack(fill(tmp_path, *self.IDS), stop=lambda: any(tmp_path.glob("trace/packed-*")))

        assert self.small(tmp_path) == list(self.IDS[2:])
        assert [len(pd.read_parquet(tmp_path / name)) for name in TABLES] == [5, 10, 10]

    @pytest.mark.parametrize("step", range(12))
    def test_a_kill_loses_nothing(self, tmp_path, step):
        """At each rename and removal, the loaders give every run once."""
        fill(tmp_path, *self.IDS)
        with pytest.MonkeyPatch.context() as patch:
            die_at(step, patch)
            with pytest.raises(Died):
                self.pack(tmp_path)

        assert_holds(tmp_path, self.IDS)

    def test_a_merge_at_the_same_time_loses_nothing_even_without_locks(self, tmp_path, monkeypatch):
        """It packs everything after the sweep has read its runs, and before it reads their solutions."""
        fill(tmp_path, *self.IDS)

        def contents(folder, wanted=bool):
            if folder.name == "solutions" and wanted is not bool:
                merge_results(tmp_path)
            return files.file_contents(folder, wanted)

        monkeypatch.setattr(merge, "file_contents", contents)
        self.pack(tmp_path)

        assert_holds(tmp_path, self.IDS)

    @pytest.mark.parametrize("name", TABLES)
    def test_a_damaged_file_is_left_to_be_reported(self, tmp_path, name):
        """Once it is restored, nothing is missing."""
        path = min((fill(tmp_path, *self.IDS) / name).iterdir())
        data = path.read_bytes()
        path.write_bytes(data[:-1])

        self.pack(tmp_path)

        assert list(check_files(tmp_path)) == [path]
        path.write_bytes(data)
        assert_holds(tmp_path, self.IDS)
