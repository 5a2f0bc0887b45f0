"""Our sweeper: the keys of Hydra's basic one, and experiments, checks, interleaving and resume."""

import os
import shutil
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from hydra.core.utils import env_override
from hydra.types import HydraContext
from omegaconf import DictConfig, OmegaConf

from ruscp_bench.problem import InputError
from ruscp_bench.runs.signals import deferred_signals
from ruscp_bench.store.merge import pack_sweep
from ruscp_bench.store.write import Store
from ruscp_bench.sweeps.dispatch import Dispatch
from ruscp_bench.sweeps.launchers import fit_launcher, make_launcher
from ruscp_bench.sweeps.overrides import literal, parse_axis, quoted
from ruscp_bench.sweeps.plan import compose_sweep, pending_runs
from ruscp_bench.sweeps.progress import plan_summary
from ruscp_bench.sweeps.task import TaskFunction


def sweep(config: DictConfig, context: HydraContext, task: TaskFunction, arguments: list[str]) -> None:
    """Plan the runs that the config and the command line's `arguments` list, and make those still to do."""
    hydra, loader = config.hydra, context.config_loader
    texts = [*(hydra.sweeper.params or {}).items(), *(text.partition("=")[::2] for text in arguments)]
    axes = [parse_axis(key, text, loader) for key, text in texts]
    # For one key, the command line replaces hydra.sweeper.params.
    configs = compose_sweep(config, loader, list({frozenset(dict(axis)): axis for axis in axes}.values()))
    first, _ = configs[0]
    if task.show_config:
        print(OmegaConf.to_yaml(literal(first)), end="")
        return
    with env_override(hydra.job.env_set):
        store = task.builder.job(first).store
        keys, runs = pending_runs(configs, task.builder)
    kind, task.parallel_jobs, batch_size = fit_launcher(hydra, [run.settings for run in runs])
    print(plan_summary(len(keys), runs, task.parallel_jobs, store, listed=first["dry_run"]), flush=True)
    if first["dry_run"] or not runs:
        return
    store.create()
    with deferred_signals() as stop, _sweep_folder(hydra, store) as folder:
        launcher = make_launcher(hydra, kind)
        launcher.setup(hydra_context=context, task_function=task, config=config)
        with closing(Dispatch(runs, launcher, task, store, folder)) as dispatch:
            if kind == "basic":
                dispatch.run_serially(stop)
            else:
                dispatch.run_in_parallel(kind, batch_size, stop)
        if dispatch.open and not stop():
            cause = " ".join(str(dispatch.error or "its jobs ended without a result").split())[:300]
            raise InputError(
                f"the launcher lost {len(dispatch.open)} of {len(runs)} runs ({cause}). The others are "
                f"stored, and resume=true makes the rest. The jobs' logs, if any, are in {folder}"
            )
        task.failed = not dispatch.progress.conclude()
        try:
            pack_sweep(store, set(keys), stop)
        except InputError as error:
            warnings.warn(f"every run is stored, but the small files are not packed: {error}", stacklevel=1)
    if stop():
        raise KeyboardInterrupt


@contextmanager
def _sweep_folder(hydra: DictConfig, store: Store) -> Iterator[Path]:
    """``hydra.sweep.dir``, fixed for every worker. Below the results, only what is worth keeping stays."""
    folder = Path(os.path.abspath(os.path.expanduser(hydra.sweep.dir)))
    logs = Path(os.path.abspath(store.folder / "logs"))
    hydra.sweep.dir = literal(str(folder))
    hydra.overrides.hydra.append(f"hydra.sweep.dir={quoted(str(folder))}")
    try:
        yield folder
        if folder.parent == logs:
            shutil.rmtree(folder / ".submitit", ignore_errors=True)
    finally:
        for empty in (*folder.glob("*/"), folder, logs) if folder.parent == logs else ():
            with suppress(OSError):
                empty.rmdir()
