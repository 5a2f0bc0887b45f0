"""What Hydra's users expect of any Hydra app."""

import json
import os
import shutil
from pathlib import Path

import pytest
import yaml

from ruscp_bench.runs import load_runs
from ruscp_bench.sources.lookup import find_instance


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text)


def callback():
    return f"+hydra.callbacks.mine={{_target_:recording_callback.Recording,path:'{Path.cwd()}/calls'}}"


def calls():
    return Path("calls").read_text().splitlines()


@pytest.mark.parametrize(("arguments", "gammas"), [((), [0, 1, 2]), (("gamma=1",), [1])])
def test_sweeper_params_sweep_unless_the_command_line_replaces_them(run, arguments, gammas):
    """An experiment may list its values in Hydra's own way."""
    params = "hydra: {sweeper: {params: {gamma: '0,1,2', formulation: compact, instance: example}}}"
    write("conf/experiment/mine.yaml", f"# @package _global_\n{params}")

    assert run("-cd", "conf", "experiment=mine", *arguments).code == 0

    assert list(load_runs().gamma) == gammas


@pytest.mark.parametrize(
    "argument",
    [
        "hydra.sweeper.params={gamma:'0,1'}",
        "+hydra.sweeper.params={gamma:'0,1'}",
        "+hydra.sweeper.params.gamma='0,1'",
    ],
)
def test_sweeper_params_on_the_command_line_imply_a_sweep(run, argument):
    """Without -m, Hydra itself would pass over them."""
    assert run(argument, "dry_run=true").out.startswith("2 runs")


def test_callbacks_fire_in_a_serial_sweep_and_get_the_seconds(run):
    """Each job has its own config, and the variables of env_set."""
    run("-m", "gamma=0,1", callback(), "+hydra.job.env_set.MARK=x")

    first, second = load_runs().total_seconds
    jobs = ["job_start 0 x", f"job_end {first}", "job_start 1 x", f"job_end {second}"]
    assert calls() == ["multirun_start", *jobs, "multirun_end"]


def test_a_single_run_returns_its_seconds_and_a_failed_one_infinity(run):
    """A tuner must not take a quick crash for a quick solve."""
    run(callback())
    run(callback(), "solver=faulty", "solver.fault=raise", "seed=1")

    seconds = load_runs().total_seconds[0]
    assert calls()[:4] == ["run_start", "job_start 1", f"job_end {seconds}", "run_end"]
    assert calls()[6] == "job_end inf"


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        ("solver.params.limits/nodes=1", "time_limit"),
        ("solver.params.limits/solutions=1", "time_limit"),
        ("solver=highs solver.params.mip_max_improving_sols=1", "time_limit"),
        ("solver=gurobi solver.params.SolutionLimit=1", "time_limit"),
        ("time_limit=0.01", "time_limit"),
        ("memory_limit_mb=0.01", "memory_limit"),
        ("solver=faulty solver.fault=licence seed=1 gamma=0", "size_limit"),
        ("solver=faulty solver.fault=lie seed=1 gamma=0", "invalid"),
    ],
)
def test_an_unsolved_run_returns_infinity_also_when_resumed(run, arguments, status):
    """Otherwise a tuner would prefer stopping early to solving."""
    case = ("instance=city30" if "faulty" in arguments else "instance=cover40", "resume=true", callback())
    for _ in range(2):
        run("hydra/sweeper=basic", *case, *arguments.split())

    assert set(load_runs().status) == {status}
    assert [call for call in calls() if "job_end" in call] == ["job_end inf"] * 2


def test_another_sweeper_makes_runs_and_gets_stored_seconds_on_resume(run):
    """Hydra's basic sweeper stands for any plug-in, such as a tuner."""
    sweep = ("hydra/sweeper=basic", "solver.params.separating/maxrounds=0,1", "resume=true", callback())

    assert run(*sweep).code == run(*sweep).code == 0

    runs = load_runs()
    assert [json.loads(text) for text in runs.solver_options] == [{"separating/maxrounds": k} for k in (0, 1)]
    assert [call for call in calls() if "job_end" in call] == [f"job_end {s}" for s in runs.total_seconds] * 2
    assert sorted(os.listdir()) == ["calls", "results"]


def test_another_sweeper_refuses_an_experiments_sweep(run):
    """It would make one default run in place of the list."""
    ended = run("experiment=smoke", "hydra/sweeper=basic")

    assert ended.code == 1
    assert "only hydra/sweeper=ruscp" in ended.err


def test_jobs_get_readable_overrides_in_hydras_own_folders(run):
    """A user who switches Hydra's output on finds what it documents."""
    folders = ("hydra.sweep.dir=out", "hydra.sweep.subdir=g${gamma}", "hydra.output_subdir=.hydra")

    run("-m", "gamma=0,1", "uncertainty.seed=${gamma}", *folders)

    overrides = yaml.safe_load(Path("out/g1/.hydra/overrides.yaml").read_text())
    assert set(overrides) == {'formulation="compact"', 'instance="example"', "gamma=1", "uncertainty.seed=1"}
    assert sorted(os.listdir("out")) == ["g0", "g1"]


@pytest.mark.parametrize(
    "launcher",
    [
        ["hydra.run.dir=elsewhere", "gamma=1"],
        ["-m", "gamma=1"],
        ["hydra/launcher=submitit_local", "gamma=1"],
        ["hydra/launcher=joblib", "hydra.launcher.n_jobs=2", "gamma=0,1"],
    ],
    ids=["single", "serial", "submitit", "joblib"],
)
def test_no_path_depends_on_a_workers_folder(start, monkeypatch, launcher):
    """The instance, its folder in RUSCP_DATA and the results are all found from where the command began."""
    Path("data").mkdir()
    shutil.copy(find_instance("example"), "data/mine.csv")
    monkeypatch.setenv("RUSCP_DATA", "data")
    instance = "instance=mine" if "-m" in launcher else "instance=data/mine.csv"

    process = start(
        *launcher, instance, "time_limit=5", "results_dir=r", "keep_log=true", "hydra.job.chdir=true"
    )

    assert process.wait() == 0
    runs = load_runs("r")
    assert list(runs.status) == ["optimal"] * len(launcher[-1].split(","))
    assert sorted(os.listdir("r/logs")) == sorted(runs.run_id + ".log")
    assert all(path.stat().st_size for path in Path("r/logs").iterdir())


def test_chdir_moves_the_solvers_own_files(run):
    """That is what the key is for."""
    run("solver=gurobi", "solver.params.ResultFile=x.lp", "hydra.run.dir=job", "hydra.job.chdir=true")

    assert os.listdir("job") == ["x.lp"]


@pytest.mark.parametrize(
    ("arguments", "shown"),
    [
        (["--cfg", "hydra", "-m"], "RuscpSweeper"),
        (["--cfg", "job", "seed=${gamma}"], "seed: ${gamma}"),
        (["--cfg", "job", "seed=${gamma}", "--resolve"], "seed: 1"),
        (["--cfg", "job", "-m", "gamma=3,4"], "gamma: 3"),
        (["--cfg", "job", "experiment=smoke"], "instance: example"),
        (["--cfg", "job", "-p", "uncertainty"], "# @package uncertainty"),
        (["--info", "defaults"], "formulation/compact"),
        (["--hydra-help"], "--multirun"),
        (["--shell-completion", "install=bash"], "complete -o nospace"),
        (["--shell-completion", "query=bash"], "formulation=compact formulation=compact_strong"),
    ],
)
def test_hydras_flags_print_and_run_nothing(run, monkeypatch, arguments, shown):
    """A sweep's --cfg job is that of its first run."""
    monkeypatch.setenv("COMP_LINE", "ruscp-bench gamma=1 formulation=comp")

    ended = run(*arguments)

    assert (ended.code, os.listdir()) == (0, [])
    assert shown in ended.out


def test_verbose_shows_hydras_log(start):
    """It goes to standard error, and no log file is written."""
    assert "Launching 1 jobs" in start("-m", "hydra.verbose=hydra").communicate()[1]


def test_every_config_folder_counts_and_comes_before_ours(run):
    """A file that a later release bundles under the same name never hides the user's."""
    write("a/uncertainty/none.yaml", "_target_: ruscp_bench.sources.Columnwise")
    write("b/formulation/mine.yaml", "_target_: ruscp_bench.formulations.Cuts")

    shown = run(
        "--config-dir", "a", "--config-dir=b", "uncertainty=none", "formulation=mine", "-c", "job"
    ).out

    assert "sources.Columnwise" in shown
    assert "formulations.Cuts\n" in shown
