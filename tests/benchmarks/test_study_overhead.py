"""What the framework costs outside the clock of a run. Each figure is in the benchmark's extra_info too."""

import shutil
import subprocess
import sys
import time

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from ruscp_bench import load_instance
from ruscp_bench.formulations import CutsStrong
from ruscp_bench.problem import Problem
from ruscp_bench.runs import load_runs, load_solutions, load_trace, merge_results
from ruscp_bench.runs.job import Job
from ruscp_bench.runs.settings import Settings
from ruscp_bench.solvers import Scip
from ruscp_bench.store.files import write_file
from ruscp_bench.store.merge import pack_sweep
from ruscp_bench.store.resume import finished_keys, new_run_id
from ruscp_bench.store.schema import TABLES
from ruscp_bench.store.write import Store

STORED = 10_000


def command(*arguments):
    line = [sys.executable, "-m", "ruscp_bench", *arguments]
    return subprocess.run(line, capture_output=True, text=True, check=True).stdout


def seconds_outside_the_clock(folder, *arguments):
    shutil.rmtree(folder, ignore_errors=True)
    start = time.perf_counter()
    command(f"results_dir={folder}", *arguments)
    wall = time.perf_counter() - start
    runs = load_runs(folder)
    assert set(runs.status) == {"optimal"}
    return (wall - runs.total_seconds.sum()) / len(runs)


@pytest.mark.parametrize(
    ("arguments", "rounds"), [((), 5), (("-m", "seed=range(40)"), 1)], ids=["default_run", "sweep_of_40"]
)
def test_seconds_a_run_outside_its_clock(benchmark, tmp_path, arguments, rounds):
    """Targets: 3 s for the default run; 0.3 s a run in a sweep, its share of the start included."""
    command(f"results_dir={tmp_path}")  # compiles, the first time after installation
    seconds = []

    benchmark.pedantic(lambda: seconds.append(seconds_outside_the_clock(tmp_path, *arguments)), rounds=rounds)

    benchmark.extra_info["seconds_a_run_outside_its_clock"] = float(sorted(seconds)[len(seconds) // 2])
    print(benchmark.extra_info)


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """The arguments and the unpacked folder of a finished sweep: one real run, copied for each seed."""
    model, folder = tmp_path_factory.mktemp("one"), tmp_path_factory.mktemp("study")
    command(f"results_dir={model}")
    tables = {name: pq.read_table(next((model / name).iterdir())) for name in TABLES}
    sweep = ["-m", f"seed=range({STORED})", "resume=true", f"results_dir={folder}"]
    problem, version = Problem.of(load_instance("city30")), Scip().version()
    for name in TABLES:
        (folder / name).mkdir()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("os.fsync", lambda _: None)
        for seed in range(STORED):
            job = Job(None, problem, 0.9, 1, Settings(Scip(), CutsStrong(), seed), version, None)
            run_id = new_run_id(job.key)
            own = {"run_id": run_id, "seed": job.settings.seed, "settings_hash": job.settings.content_hash}
            for name, table in tables.items():
                for key in own.keys() & set(table.column_names):
                    values = pa.array([own[key]] * len(table))
                    table = table.set_column(table.column_names.index(key), key, values)
                write_file(table, folder / name, f"{run_id}.optimal" if name == "runs" else run_id)
    return sweep, folder


def test_resume_decision_on_10000_stored_runs(benchmark, study):
    """Target: 5 s. This is the whole command, on a sweep of 10,000 runs in 10,000 files."""
    said = benchmark.pedantic(command, study[0], rounds=2)

    assert f"{STORED} already done, 0 to do" in said


def test_load_of_10000_runs_after_merge(benchmark, study, tmp_path):
    """Target: 1 s. This is all three tables."""
    merge_results(tmp_path, study[1])

    runs, solutions, trace = benchmark(
        lambda: [load(tmp_path) for load in (load_runs, load_solutions, load_trace)]
    )

    assert len(runs) == solutions.run_id.nunique() == trace.run_id.nunique() == STORED


def test_packing_of_10000_runs_when_a_sweep_ends(benchmark, study, tmp_path):
    """No target. It is a small part of the time that so many runs take."""
    folder = shutil.copytree(study[1], tmp_path / "copy")
    keys = finished_keys(folder)

    benchmark.pedantic(pack_sweep, (Store(folder), keys, lambda: False))

    assert len(list(folder.glob("*/*.parquet"))) == 30
    assert len(load_runs(folder)) == STORED
