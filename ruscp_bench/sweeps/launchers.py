"""The settings of Hydra's launchers, fitted to the runs that they are to start."""

import math
import os
import shutil
from collections.abc import Sequence
from typing import Any, cast

import psutil
from hydra.core.plugins import Plugins
from hydra.plugins.launcher import Launcher
from hydra.utils import get_class

from ruscp_bench.problem import InputError
from ruscp_bench.problem.parameters import check_integer
from ruscp_bench.runs.isolation import longest_seconds
from ruscp_bench.runs.settings import Settings

#: For starting Python, compiling, reading the instance and storing the run.
_EXTRA_MINUTES = 5
_EXTRA_GB = 1
_DEFAULT_MEMORY_MB = 3072
#: What the launchers' own configs say, and so what nobody has chosen.
_UNSET = {"n_jobs": -1, "batch_size": "auto", "timeout_min": 60, "mem_gb": None, "cpus_per_task": None}
#: Slurm refuses a longer job array unless its administrator says otherwise.
_BATCH_SIZE = 1000


def launcher_kind(hydra: Any) -> str:
    """Which launcher the `hydra` section of a config names: basic, joblib, slurm or local."""
    name = str(hydra.launcher._target_).rpartition(".")[2]
    if name not in ("BasicLauncher", "JoblibLauncher", "SlurmLauncher", "LocalLauncher"):
        raise InputError(f"hydra/launcher must be basic, joblib, slurm or a submitit one, not {name}")
    return name.removesuffix("Launcher").lower()


def most_parallel_jobs(hydra: Any) -> int:
    """How many runs the launcher may have going at once."""
    if launcher_kind(hydra) == "basic":
        return 1
    jobs = int(hydra.launcher.get("n_jobs", hydra.launcher.get("array_parallelism", -1)))
    if jobs == 0:
        raise InputError("hydra.launcher.n_jobs and array_parallelism must not be 0")
    return jobs if jobs > 0 else max(1, _usable_cpus() + 1 + jobs)  # As in joblib, -1 is all of them.


def fit_launcher(hydra: Any, runs: Sequence[Settings]) -> tuple[str, int, int]:
    """Fill in the keys that the user left open. Returns the kind, and the runs at a time and in a batch."""
    kind, batch_size = launcher_kind(hydra), hydra.sweeper.max_batch_size
    if batch_size is not None:
        check_integer("hydra.sweeper.max_batch_size", batch_size, 1)
    if kind == "basic" or not runs:
        return "basic", 1, 1
    threads = max(run.threads for run in runs)
    # Runs compete for caches and memory too, so half of the physical cores stay idle.
    default_jobs = max(
        1, min(_usable_cpus(), psutil.cpu_count(logical=False) or _usable_cpus()) // 2 // threads
    )
    if kind == "joblib":
        _fill(hydra, n_jobs=default_jobs, batch_size=1)
    else:
        _request_resources(hydra, runs, threads)
    if kind == "slurm" and not shutil.which("sbatch"):
        raise InputError("hydra/launcher: sbatch is not on PATH. Start on a node that can submit jobs")
    # submitit_local starts a whole batch at once.
    batch_size = batch_size or (default_jobs if kind == "local" else _BATCH_SIZE)
    jobs = min(len(runs), batch_size, batch_size if kind == "local" else most_parallel_jobs(hydra))
    return "basic" if kind == "joblib" and jobs == 1 else kind, jobs, batch_size


def make_launcher(hydra: Any, kind: str) -> Launcher:
    if kind == "basic":  # It also stands in for joblib with one job.
        plugins = Plugins.instance().discover(Launcher)
        return cast(Launcher, next(plugin for plugin in plugins if plugin.__name__ == "BasicLauncher")())
    # Hydra's own instantiation would interpolate the name of the sweep's folder a second time.
    keys = dict(hydra.launcher)
    launcher: Launcher = get_class(keys.pop("_target_"))(**keys)
    return launcher


def _request_resources(hydra: Any, runs: Sequence[Settings], threads: int) -> None:
    seconds = max(longest_seconds(run.time_limit) for run in runs)
    if math.isfinite(seconds):
        _fill(hydra, timeout_min=seconds / 60 + _EXTRA_MINUTES)
    elif _is_unset(hydra, "timeout_min"):
        raise InputError("a submitted job needs a wall time: set time_limit, or hydra.launcher.timeout_min")
    megabytes = max(run.memory_limit_mb or _DEFAULT_MEMORY_MB for run in runs)
    _fill(hydra, mem_gb=megabytes / 1024 + _EXTRA_GB, cpus_per_task=threads)


def _usable_cpus() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _fill(hydra: Any, **needs: float) -> None:
    for key, need in needs.items():
        if _is_unset(hydra, key):
            hydra.launcher[key] = math.ceil(need)


def _is_unset(hydra: Any, key: str) -> bool:
    typed = any(text.lstrip("+").startswith(f"hydra.launcher.{key}=") for text in hydra.overrides.hydra)
    return not typed and hydra.launcher[key] == _UNSET[key]
