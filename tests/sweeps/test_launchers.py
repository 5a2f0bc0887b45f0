import pytest

from ruscp_bench.cli import launchers
from ruscp_bench.cli.composer import open_composer
from ruscp_bench.cli.overrides import sort_arguments
from ruscp_bench.cli.plan import make_plan
from ruscp_bench.cli.tasks import Task
from ruscp_bench.problem import InputError


@pytest.fixture
def launch(monkeypatch):
    """The launch of 100 runs on a machine of 16 cores with two threads each, which has sbatch."""
    monkeypatch.setattr(launchers, "_usable_cpus", lambda: 32)
    monkeypatch.setattr("psutil.cpu_count", lambda logical: 16)
    monkeypatch.setattr("shutil.which", lambda name: name)

    def call(*argv):
        arguments = sort_arguments(["-m", "seed=range(100)", *argv])
        with open_composer(arguments) as composer:
            tasks = [Task(job, "") for job in make_plan(arguments, composer).jobs]
            return launchers.choose_launch(composer, tasks)

    return call


@pytest.mark.parametrize(
    ("arguments", "jobs"),
    [([], 8), (["threads=4"], 2), (["hydra.launcher.n_jobs=12"], 12), (["hydra.launcher.n_jobs=-1"], 32)],
)
def test_joblib_leaves_half_the_cores_idle_unless_told(launch, arguments, jobs):
    """The launcher's own default, every hardware thread, would spoil the timings."""
    assert launch("hydra/launcher=joblib", *arguments).parallel_jobs == jobs


@pytest.mark.parametrize("name", ["slurm", "submitit_slurm"])
def test_slurm_resources_follow_the_limits(launch, name):
    """Two hours, a tenth more and five minutes to spare; the memory limit and 1 GB."""
    chosen = launch(f"hydra/launcher={name}", "time_limit=7200", "memory_limit_mb=8192", "threads=2")

    assert [text.rpartition(".")[2] for text in chosen.overrides] == [
        "timeout_min=138",
        "mem_gb=9",
        "cpus_per_task=2",
    ]


def test_slurm_needs_a_wall_time_and_keeps_the_users_own(launch):
    """Without a time limit there is nothing to derive one from."""
    with pytest.raises(InputError, match="set time_limit"):
        launch("hydra/launcher=slurm")

    assert "timeout_min" not in str(launch("hydra/launcher=slurm", "hydra.launcher.timeout_min=60").overrides)
