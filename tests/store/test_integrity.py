"""Damage is named by every reader, and a file that a user rewrote stays usable."""

import itertools
import re
import shutil
import warnings
from pathlib import Path

import duckdb
import pandas as pd
import polars as pl
import pyarrow.parquet as pq
import pytest

from ruscp_bench import InputError, load_runs, load_solutions, load_trace, record
from ruscp_bench.cli.main import main
from ruscp_bench.store import check_files, merge_results
from ruscp_bench.store.parse import parse_file
from ruscp_bench.store.schema import TABLES

OLD = Path(__file__).parents[1] / "data/results_v1"
LOADERS = (load_runs, load_solutions, load_trace)
RUN = ("instance=example", "formulation=compact")
REWRITERS = {
    "pandas": lambda path: pd.read_parquet(path).to_parquet(path, index=True),
    "pyarrow": lambda path: pq.write_table(pq.read_table(path), path),
    "polars": lambda path: pl.read_parquet(path.read_bytes()).write_parquet(path),
    "duckdb": lambda path: duckdb.from_arrow(pq.read_table(path)).write_parquet(str(path)),
    "renamed": lambda path: path.rename(path.with_suffix(".edited.parquet")),
}


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stored")
    record("example", folder / "single", formulation="compact")
    merge_results(folder / "packed", folder / "single")
    return folder


@pytest.fixture(params=["single", "packed"])
def folder(request, stored, tmp_path):
    return shutil.copytree(stored / request.param, tmp_path / "results")


def changed(data, position, mask=1):
    return data[:position] + bytes([data[position] ^ mask]) + data[position + 1 :]


@pytest.mark.parametrize(
    "place", ["single/runs", "single/solutions", "single/trace", "packed/solutions", "packed/trace"]
)
def test_every_changed_byte_is_reported(stored, place):
    """Each byte of the file in turn, with its bits taking turns. One wide file is enough: it is slow."""
    (path,) = (stored / place).iterdir()
    data = path.read_bytes()
    for position in range(len(data)):
        with pytest.raises(InputError, match=re.escape(f"{path} is damaged")):
            parse_file(path, changed(data, position, 1 << position % 8), TABLES[path.parent.name])


@pytest.mark.parametrize("name", TABLES)
def test_every_reader_names_damage_in_any_table(folder, stored, tmp_path, capsys, name):
    """The change leaves valid Parquet with another column name, which once loaded as nulls."""
    (path,) = (folder / name).iterdir()
    data = path.read_bytes()
    path.write_bytes(changed(data, data.index(b"column" if name == "solutions" else b"objective")))
    before, out = sorted(folder.rglob("*.parquet")), f"out={tmp_path / 'out'}"

    for load in LOADERS:
        with pytest.raises(InputError, match=re.escape(f"{path} is damaged")):
            load(folder)
    for command in (
        ["merge", f"results_dir={folder}"],
        ["merge", f"results_dir={tmp_path / 'all'}", f"sources={folder}"],
        [*RUN, "resume=true", f"results_dir={folder}"],
        ["report", f"results_dir={folder}", out],
        ["compare", f"baseline={folder}", f"candidate={stored / 'single'}", out],
        ["compare", f"baseline={stored / 'single'}", f"candidate={folder}", out],
    ):
        assert main(command) == 1
        assert f"error: {path} is damaged" in capsys.readouterr().err
    assert sorted(folder.rglob("*.parquet")) == before


@pytest.mark.parametrize("name", TABLES)
def test_a_changed_byte_in_a_file_of_the_first_release_is_reported_or_harmless(name):
    """These have no checksum in their names. Of the wide table, the bytes that describe `objective`."""
    (path,) = (OLD / name).glob("packed-*")
    data = path.read_bytes()
    intact, _ = parse_file(path, data, TABLES[name])
    near = [
        p for found in re.finditer(b"\tobjective", data) for p in range(found.start() - 9, found.end() + 40)
    ]
    reported = []
    masks = [1 << bit for bit in range(8)] if name == "solutions" else [2]
    for position, mask in itertools.product(near if name == "runs" else range(len(data)), masks):
        try:
            assert parse_file(path, changed(data, position, mask), TABLES[name]) == (intact, False)
        except InputError as error:
            reported.append(str(error))
    assert reported
    assert all(str(path) in message for message in reported)


def test_the_first_releases_folder_needs_no_warning():
    """Its files are as it wrote them."""
    assert check_files(OLD) == {}


@pytest.mark.parametrize("program", REWRITERS)
def test_a_rewritten_file_is_read_with_a_warning_until_a_merge(folder, capsys, program):
    """Values and types are as before, and the run still counts as done."""
    before = [load(folder) for load in LOADERS]
    for path in list(folder.glob("*/*.parquet")):
        REWRITERS[program](path)

    with pytest.warns(UserWarning, match=r"runs/\S+ was written by another program or renamed"):
        after = [load(folder) for load in LOADERS]
    assert main([*RUN, "resume=true", f"results_dir={folder}"]) == 0
    assert "1 already done" in capsys.readouterr().out
    assert main(["merge", f"results_dir={folder}"]) == 0
    with warnings.catch_warnings(action="error"):
        after += [load(folder) for load in LOADERS]

    for expected, found in zip(before * 2, after, strict=True):
        pd.testing.assert_frame_equal(found, expected, check_exact=True)


def test_an_edit_counts_and_one_that_cannot_is_named(folder, capsys):
    """The status is the file's, not its name's."""
    (path,) = (folder / "runs").iterdir()
    runs = pd.read_parquet(path)
    runs.assign(status="error", note="mine").to_parquet(path)
    assert main([*RUN, "resume=true", "dry_run=true", f"results_dir={folder}"]) == 0
    assert "already done" not in capsys.readouterr().out

    for edited, named in (
        (runs.assign(nodes="many"), "nodes must hold int64"),
        (runs[["run_id"]], "lacks status"),
    ):
        edited.to_parquet(path)
        with pytest.raises(InputError, match=f"{re.escape(str(path))}.*{named}"):
            load_runs(folder)


def test_damage_does_not_stop_a_sweep_that_reads_no_earlier_run(folder):
    """Without resume it only adds files."""
    (path,) = (folder / "runs").iterdir()
    path.write_bytes(changed(path.read_bytes(), 0))

    assert main(["-m", *RUN, f"results_dir={folder}"]) == 0
    assert list(check_files(folder)) == [path]


def test_many_damaged_files_make_one_short_message(folder):
    """It names the first few, their number, and the call that lists all."""
    for number in range(2000):
        (folder / "trace" / f"{number}.parquet").touch()

    with pytest.raises(
        InputError, match=r"And 1,997 more files, which ruscp_bench.store.check_files"
    ) as raised:
        load_runs(folder)

    assert len(str(raised.value)) < 1500
    assert len(check_files(folder)) == 2000
