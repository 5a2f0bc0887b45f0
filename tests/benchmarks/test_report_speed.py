"""The report command on 10,000 runs, from the start of Python to its exit."""

import runpy
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pytest

from ruscp_bench.store.files import write_file
from ruscp_bench.store.merge import pack_sweep
from ruscp_bench.store.resume import KEY_LENGTH, new_run_id, run_key
from ruscp_bench.store.schema import FORMAT_VERSION, RUNS, TRACE
from ruscp_bench.store.write import Store

ROOT = Path(__file__).parents[2]


def store(folder, name, frame, schema):
    table = pa.Table.from_pandas(frame, schema, preserve_index=False).replace_schema_metadata(schema.metadata)
    for run_id, lines in frame.groupby("run_id").indices.items():
        status = f".{frame['status'].iloc[lines[0]]}" if name == "runs" else ""
        write_file(table.take(list(lines)), folder / name, run_id + status)


@pytest.mark.benchmark(group="report")
@pytest.mark.parametrize("sweep", ["ended", "interrupted"])
def test_report(benchmark, tmp_path, monkeypatch, sweep):
    """Target: 25 s on the folder of a sweep that ended, and so packed its files.

    Four formulations on 840 problems with three seeds, as made-up runs with a trace each.
    """
    runs, trace = runpy.run_path(ROOT / "tests" / "analysis" / "conftest.py")["study"](instances=140, seeds=3)
    ids = {name: new_run_id(run_key(name, "", "", "")) for name in runs["run_id"]}
    runs, trace = (frame.assign(run_id=frame["run_id"].map(ids)) for frame in (runs, trace))
    monkeypatch.setattr("os.fsync", lambda _: None)
    Store(tmp_path).create()
    store(tmp_path, "runs", runs.assign(format_version=FORMAT_VERSION), RUNS)
    store(tmp_path, "trace", trace, TRACE)
    keys = {run_id[:KEY_LENGTH] for run_id in ids.values()}
    pack_sweep(Store(tmp_path), keys, stop=lambda: sweep == "interrupted")
    command = [sys.executable, "-m", "ruscp_bench", "report", f"results_dir={tmp_path}", f"out={tmp_path}"]

    benchmark.pedantic(subprocess.run, (command,), {"cwd": ROOT, "check": True, "capture_output": True})

    assert pd.read_csv(tmp_path / "summary.csv")["runs"][:4].sum() == 10_080
