"""The report command on 10,000 runs, from the start of Python to its exit."""

import runpy
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pytest

from ruscp_bench.store.files import write_file
from ruscp_bench.store.schema import FORMAT_VERSION, RUNS, TRACE

ROOT = Path(__file__).parents[2]


def store(folder, name, frame, schema, packed):
    (folder / name).mkdir()
    table = pa.Table.from_pandas(frame, schema, preserve_index=False).replace_schema_metadata(schema.metadata)
    parts = {"packed-all": frame.index} if packed else frame.groupby("run_id").indices
    for stem, lines in parts.items():
        status = f".{frame['status'].iloc[lines[0]]}" if name == "runs" and not packed else ""
        write_file(table.take(list(lines)), folder / name, stem + status)


@pytest.mark.benchmark(group="report")
@pytest.mark.parametrize("files", ["merged", "unmerged"])
def test_report(benchmark, tmp_path, files):
    """Four formulations on 840 problems with three seeds, as made-up runs with a trace each."""
    runs, trace = runpy.run_path(ROOT / "tests" / "analysis" / "conftest.py")["study"](instances=140, seeds=3)
    store(tmp_path, "runs", runs.assign(format_version=FORMAT_VERSION), RUNS, files == "merged")
    store(tmp_path, "trace", trace, TRACE, files == "merged")
    command = [sys.executable, "-m", "ruscp_bench", "report", f"results_dir={tmp_path}", f"out={tmp_path}"]

    benchmark.pedantic(subprocess.run, (command,), {"cwd": ROOT, "check": True, "capture_output": True})

    assert pd.read_csv(tmp_path / "summary.csv")["runs"][:4].sum() == 10_080
