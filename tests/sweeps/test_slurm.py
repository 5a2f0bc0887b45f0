"""These submit real jobs, so they run only under scripts/with-slurm, on the cluster that it starts."""

import os
import signal
import subprocess
from pathlib import Path

import pytest

from ruscp_bench.runs import load_runs

pytestmark = pytest.mark.skipif("RUSCP_TEST_SLURM" not in os.environ, reason="needs scripts/with-slurm")
SLURM = ("-m", "hydra/launcher=slurm", "solver=faulty", "resume=true")


def queue(layout="%i"):
    command = ["squeue", "--noheader", f"--format={layout}"]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()


def test_a_sweep_with_a_crash_and_its_resume(start):
    """Jobs store their own rows, also in a folder with an awkward name, and only the failure is repeated."""
    sweep = (*SLURM, "solver.fault=segfault", "seed=0,1,2", "time_limit=10", "results_dir=a b, é")

    assert start(*sweep).wait() == 1
    assert start(*sweep, env={**os.environ, "FAULTY_CURED": "1"}).wait() == 0

    runs = load_runs("a b, é").sort_values("seed", kind="stable")
    assert list(runs.status) == ["optimal", "error", "optimal", "optimal"]
    assert os.listdir() == ["a b, é"]


def test_resources_and_ctrl_c(start, wait_for):
    """Slurm is asked for what the limits need; Ctrl-C stores the runs in hand and empties the queue."""
    limits = ("time_limit=600", "memory_limit_mb=1024")
    process = start(*SLURM, *limits, "solver.fault=overrun", "solver.path=pids", "seed=1", "gamma=range(1,7)")
    wait_for(Path("pids").exists)
    assert set(queue("%l/%m")) == {"17:00/2G"}

    os.killpg(process.pid, signal.SIGINT)

    assert process.wait() == 130
    runs = load_runs()
    assert set(runs.status) == {"interrupted"}
    assert 2 in set(runs.objective)
    wait_for(lambda: not queue())


def test_a_job_that_dies_is_reported(start):
    """The other jobs' runs are stored, and the sweep ends by itself."""
    process = start(*SLURM, "solver.fault=orphan", "seed=0,1,2", "time_limit=10")

    _, err = process.communicate()

    assert process.returncode == 1
    assert "the launcher lost 1 of 3 runs" in err
    assert sorted(load_runs().seed) == [0, 2]


def test_scancel_of_one_job_keeps_its_cover_and_spares_the_others(start, wait_for):
    """The real solver is in its search when Slurm ends the job."""
    cases = ("instance=city200,example,city30", "gamma=2", "formulation=cuts", "time_limit=600")
    process = start("hydra/launcher=slurm", *cases, "keep_log=true", "hydra.launcher.array_parallelism=1")
    wait_for(lambda: any("%" in path.read_text() for path in Path("results/logs").glob("*.log")))

    subprocess.run(["scancel", *(job for job in queue() if job.endswith("_0"))], check=True)

    assert process.wait() == 1
    runs = load_runs()
    assert list(runs.status) == ["interrupted", "optimal", "optimal"]
    assert runs.verified.all()
