import itertools
import os
import random
import resource
import signal
import time
from pathlib import Path

import pandas as pd
import psutil
import pytest

from ruscp_bench.runs import load_runs, load_solutions

JOBLIB = ("hydra/launcher=joblib", "hydra.launcher.n_jobs=2")
SUBMITIT = ("hydra/launcher=submitit_local", "time_limit=100")


def faulty(fault, *more):
    """Three runs, of which the second shows the fault."""
    return ("-m", "solver=faulty", f"solver.fault={fault}", "seed=0,1,2", *more)


def read_pids():
    return Path("pids").exists() and Path("pids").read_text().split()


def stored_ids():
    """The stored runs, read the way a user would; each must have its whole solution."""
    if not list(Path("results/runs").glob("*.parquet")):
        return set()
    runs = pd.read_parquet("results/runs").set_index("run_id")
    sizes = pd.read_parquet("results/solutions").groupby("run_id").size()
    assert (sizes.reindex(runs.index) == runs.objective).all()
    assert set(runs.index) <= set(pd.read_parquet("results/trace").run_id)
    return set(runs.index)


@pytest.mark.parametrize(
    ("fault", "status", "named"),
    [
        ("segfault", "error", "died of signal 11"),
        ("exit", "error", "exited with status 3"),
        ("raise", "error", "FileNotFoundError"),
        ("lie", "invalid", "The check refused"),
        ("hog", "memory_limit", "above memory_limit_mb=150"),
    ],
)
def test_a_failure_becomes_a_row_and_the_sweep_goes_on(run, fault, status, named):
    """The exit status and the last message report it at the end."""
    ended = run(*faulty(fault, "memory_limit_mb=150"))

    runs = load_runs()
    assert ended.code == 1
    assert list(runs.status) == ["optimal", status, "optimal"]
    assert named in runs.message[1]
    assert named in ended.err.partition("error: 1 run failed")[2]
    assert "Traceback" not in ended.err


def test_a_traceback_goes_to_the_log_and_no_path_into_the_row(run):
    """Rows can be published as they are, and the fault can still be found."""
    ended = run("solver=faulty", "solver.fault=raise", "seed=1", f"solver.path={Path.cwd()}/x")

    row = load_runs().squeeze()
    assert ended.code == 1
    assert row.message.endswith("'no such file.txt'")
    assert not any(str(folder) in str(row.tolist()) for folder in (Path.cwd(), Path(__file__).parent))
    assert "in _raise" in Path("results/logs", f"{row.run_id}.log").read_text()


def test_peak_memory_is_the_solves_own(run):
    """Neither the parent's memory nor an earlier run's is charged to a run."""
    ballast = b"x" * (400 * 2**20)
    run(*faulty("hog"))
    del ballast

    before, hog, after = load_runs().peak_memory_mb
    assert 300 <= hog < 400
    assert 0 < before < 100
    assert abs(after - before) < 10


def test_a_hanging_solver_is_killed_with_all_it_started(run, wait_until_gone):
    """Its row claims no objective, since nothing could be checked."""
    ended = run(*faulty("hang", "time_limit=0.5", "solver.path=pids"))

    runs = load_runs()
    assert ended.code == 1
    assert list(runs.status) == ["optimal", "time_limit", "optimal"]
    assert pd.isna(runs.objective[1])
    assert "overran time_limit=0.5, and was killed" in ended.err
    wait_until_gone(read_pids())


def test_an_overrunning_solver_that_listens_keeps_its_solution(run):
    """It is asked to stop before it is killed, and that is no Ctrl-C."""
    ended = run(*faulty("overrun", "time_limit=0.5"))

    runs = load_runs()
    assert ended.code == 0
    assert list(zip(runs.status, runs.objective, strict=True))[1:] == [("time_limit", 2), ("optimal", 2)]
    assert "overran" in runs.message[1]


def test_beyond_the_licence_a_single_run_says_what_to_do(run):
    """Gurobi's real refusal is a row; alone it is a failure, in a sweep a skip."""
    large = ("solver=gurobi", "instance=city200", "time_limit=1")
    ended = run(*large)
    if load_runs().status[0] != "size_limit":
        pytest.skip("this Gurobi licence has no size limit")

    assert ended.code == 1
    assert "scip" in ended.err.lower()
    assert run("-m", *large).code == 0


@pytest.mark.parametrize("everywhere", [False, True], ids=["ctrl_c", "sigterm_to_every_process"])
def test_a_signal_keeps_the_best_solution_and_stops_the_sweep(start, everywhere):
    """The real solver is interrupted in its search, and the next run never starts."""
    process = start("-m", "instance=city200", "gamma=2", "formulation=cuts", "seed=0,1", "keep_log=true")
    log = ""
    while "%" not in log:  # SCIP prints a gap once it has a solution
        assert process.poll() is None
        time.sleep(0.05)
        log = "".join(path.read_text() for path in Path("results/logs").glob("*.log"))
    children = psutil.Process(process.pid).children(recursive=True)

    for child in children * everywhere:
        child.terminate()
    os.killpg(process.pid, signal.SIGTERM if everywhere else signal.SIGINT)

    _, err = process.communicate()
    row = load_runs().squeeze()
    assert (process.returncode, row.status, row.verified) == (130, "interrupted", True)
    assert len(load_solutions()) > 0
    assert "Traceback" not in err
    assert [child.is_running() for child in children] == [False]


@pytest.mark.parametrize("launcher", [JOBLIB, SUBMITIT])
def test_ctrl_c_stops_a_launchers_workers(start, wait_for, wait_until_gone, launcher):
    """The run in hand is stored with its solution, the queue is dropped, and no worker is left."""
    sweep = ("-m", "solver=faulty", "solver.fault=overrun", "solver.path=pids", "seed=1", "gamma=range(1,9)")
    process = start(*sweep, *launcher, "hydra.sweeper.max_batch_size=2")
    wait_for(read_pids)
    children = psutil.Process(process.pid).children(recursive=True)
    # A worker that Ctrl-C reached while it was starting would break the pool, and lose the other's run.
    for worker in psutil.Process(process.pid).children():
        if "popen_loky" in " ".join(worker.cmdline()):
            blocked = Path(f"/proc/{worker.pid}/status").read_text().partition("SigBlk:")[2].split()[0]
            assert int(blocked, 16) >> (signal.SIGINT - 1) & 1

    os.killpg(process.pid, signal.SIGINT)

    _, err = process.communicate()
    runs = load_runs()
    assert process.returncode == 130
    assert set(runs.status) == {"interrupted"}
    assert 1 <= len(runs) <= 2
    assert 2 in set(runs.objective)
    assert "Traceback" not in err
    wait_until_gone([child.pid for child in children])


def test_a_killed_sweep_takes_its_solver_along(start, wait_for, wait_until_gone):
    """No solver goes on burning a core after SIGKILL."""
    process = start(*faulty("overrun", "solver.path=pids"))
    pids = wait_for(read_pids)

    process.kill()

    wait_until_gone(pids)
    assert list(load_runs().status) == ["optimal"]


def test_sigkill_at_random_moments_loses_and_repeats_nothing(start, run, wait_for):
    """The tables open at every moment, and resuming ends with each run exactly once."""
    sweep, moments, stored = ("-m", "seed=range(24)", "resume=true"), random.Random(0), set()
    for _ in range(4):
        process = start(*sweep)
        wait_for(lambda: stored_ids() > stored or process.poll() is not None)  # noqa: B023
        time.sleep(moments.uniform(0, 0.1))
        process.kill()
        process.wait()
        assert stored_ids() >= stored
        stored = stored_ids()

    assert run(*sweep).code == 0
    assert stored_ids() >= stored
    assert sorted(pd.read_parquet("results/runs").seed) == list(range(24))


def test_two_sweeps_share_a_folder(start):
    """Both end well, and a run that both want is made once."""
    sweeps = [start("-m", f"seed=range({first},{first + 15})", "resume=true") for first in (0, 3)]

    assert [process.wait() for process in sweeps] == [0, 0]
    assert sorted(load_runs().seed) == list(range(18))
    assert len(stored_ids()) == 18


def test_an_unwritable_folder_is_reported_before_any_solve(run):
    """A file in the folder's place refuses even root."""
    Path("results").write_text("mine")

    ended = run(*faulty("hang"))

    assert ended.code == 1
    assert ended.err.startswith("error: cannot write results to results")
    assert Path("results").read_text() == "mine"


def test_a_folder_that_breaks_stops_the_sweep(run):
    """No night is spent on runs that cannot be stored, and what was stored is intact."""
    ended = run(*faulty("block", "solver.path=results"))

    assert ended.code == 1
    assert "cannot write results" in ended.err
    assert list(load_runs("results.kept").seed) == [0]


def test_a_full_folder_leaves_no_half_of_a_run(run, start):
    """The system lets the small files through and cuts off the run's own line, as a disk that fills does."""
    run()
    before = stored_ids()

    process = start(
        "-m", "seed=1,2", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096,) * 2)
    )

    _, err = process.communicate()
    assert process.returncode == 1
    assert err.startswith("error: cannot write results to results: ")
    assert err.count("\n") == 1
    assert stored_ids() == set(load_solutions().run_id) == before
    assert not list(Path("results").rglob("*.tmp"))


def test_joblib_runs_side_by_side_and_survives_a_crash(start):
    """Each row says how many ran at once, and nothing is left but the tables."""
    process = start(*faulty("segfault", *JOBLIB, "results_dir=a, é ${b}"))

    _, err = process.communicate()
    runs = load_runs("a, é ${b}").sort_values("seed")
    assert process.returncode == 1
    assert list(runs.status) == ["optimal", "error", "optimal"]
    assert set(runs.parallel_jobs) == {2}
    assert "[3/3 done, 1 failed" in err
    assert os.listdir() == ["a, é ${b}"]
    assert sorted(os.listdir("a, é ${b}")) == ["runs", "solutions", "trace"]


def test_a_lost_worker_is_reported(start):
    """When the launcher's own process dies, the sweep says what is missing and does not wait for ever."""
    process = start(*faulty("orphan", *JOBLIB))

    _, err = process.communicate()
    assert process.returncode == 1
    assert "error: the launcher lost" in err
    assert 1 not in set(load_runs().seed)


@pytest.mark.parametrize("launcher", [JOBLIB, SUBMITIT])
def test_sigterm_to_one_job_keeps_its_cover_and_spares_the_others(start, wait_for, launcher):
    """As on pre-emption, every process of the job gets the signal. The sweep says what is left to do."""
    process = start(*faulty("overrun", "solver.path=pids", *launcher, "hydra.sweeper.max_batch_size=2"))
    solver = psutil.Process(int(*wait_for(read_pids)))

    for member in [solver, *itertools.takewhile(lambda parent: parent.pid != process.pid, solver.parents())]:
        member.terminate()

    out, _ = process.communicate()
    runs = load_runs().sort_values("seed")
    assert list(runs.status) == ["optimal", "interrupted", "optimal"]
    assert list(runs.objective) == [2, 2, 2]
    assert process.returncode == 1
    assert "resume=true" in out


def test_a_job_that_submitit_requeues_keeps_its_cover_and_is_waited_for(start, wait_for):
    """submitit's warning signal stops the solve, and then has its usual effect."""
    process = start("solver=faulty", "solver.fault=overrun_once", "solver.path=pids", "seed=1", *SUBMITIT)

    psutil.Process(int(*wait_for(read_pids))).parent().send_signal(signal.SIGUSR2)

    assert process.wait() == 0
    runs = load_runs()
    assert list(zip(runs.status, runs.objective, strict=True)) == [("interrupted", 2), ("optimal", 2)]


def test_a_run_counts_only_if_it_can_be_read_back(run, monkeypatch):
    """Whatever makes a stored run vanish, the sweep does not report success."""
    monkeypatch.setattr("ruscp_bench.store.write.Store.add", lambda *_: None)

    ended = run("-m", "gamma=0,1")

    assert ended.code == 1
    assert "lost 2 of 2 runs" in ended.err
    assert "made" not in ended.out
