import pytest

from ruscp_bench.sweeps import launchers, sweeper


@pytest.fixture
def launch(run, monkeypatch):
    """The plan of 40 runs on a machine of 16 cores with two threads each, which has sbatch."""
    monkeypatch.setattr(launchers, "_usable_cpus", lambda: 32)
    monkeypatch.setattr("psutil.cpu_count", lambda logical: 16)
    monkeypatch.setattr("shutil.which", lambda name: name)
    keys = {}

    def fit(hydra, runs):
        fitted = launchers.fit_launcher(hydra, runs)
        keys.update(hydra.launcher)
        return fitted

    monkeypatch.setattr(sweeper, "fit_launcher", fit)
    return lambda *arguments: (run("-m", "seed=range(40)", "dry_run=true", *arguments), keys)


@pytest.mark.parametrize(
    ("arguments", "jobs"),
    [([], 8), (["threads=4"], 2), (["hydra.launcher.n_jobs=12"], 12), (["hydra.launcher.n_jobs=-1"], 32)],
)
def test_joblib_leaves_half_the_cores_idle_unless_told(launch, arguments, jobs):
    """The launcher's own default, every hardware thread, would spoil the timings."""
    ended, keys = launch("hydra/launcher=joblib", *arguments)

    assert f"{jobs} at a time" in ended.out
    assert keys["n_jobs"] in (jobs, -1)


@pytest.mark.parametrize("name", ["slurm", "submitit_slurm"])
def test_slurm_resources_follow_the_limits(launch, name):
    """Two hours, a tenth more and five minutes to spare; the memory limit and 1 GB."""
    _, keys = launch(f"hydra/launcher={name}", "time_limit=7200", "memory_limit_mb=8192", "threads=2")

    assert (keys["timeout_min"], keys["mem_gb"], keys["cpus_per_task"]) == (138, 9, 2)


def test_slurm_needs_a_wall_time_and_keeps_the_users_own(launch):
    """Without a time limit there is nothing to derive one from."""
    assert "set time_limit" in launch("hydra/launcher=slurm")[0].err

    _, keys = launch("hydra/launcher=slurm", "time_limit=9000", "hydra.launcher.timeout_min=60")

    assert keys["timeout_min"] == 60
