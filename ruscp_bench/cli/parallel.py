"""A sweep through one of Hydra's launchers, with progress and a clean stop."""

import os
import secrets
import shutil
import signal
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from multiprocessing import resource_tracker
from queue import SimpleQueue

from hydra._internal.callbacks import Callbacks
from hydra.plugins.launcher import Launcher
from hydra.types import HydraContext
from hydra.utils import get_class

from ruscp_bench.cli.composer import config_errors
from ruscp_bench.cli.crews import Crew, LocalCrew, SlurmCrew
from ruscp_bench.cli.launchers import Launch
from ruscp_bench.cli.overrides import quoted
from ruscp_bench.cli.progress import SweepProgress
from ruscp_bench.cli.remote import Board, TaskFunction, job_overrides
from ruscp_bench.cli.tasks import Receipt, Task
from ruscp_bench.problem import InputError
from ruscp_bench.runs.stopping import Stop
from ruscp_bench.store.write import Store

_TICK_SECONDS = 0.25
_JOIN_SECONDS = 5.0
#: How long to wait for a sign of life. A shared file system can take most of a minute to show a file.
_PATIENCE_SECONDS = 90.0


def run_launched(tasks: Sequence[Task], launch: Launch, stop: Stop, progress: SweepProgress) -> None:
    """Make the runs in a launcher's workers, which store them. Raise `InputError` if some were lost."""
    store = Store(tasks[0].job.results_dir)
    board = Board(store.folder.absolute() / "logs" / f"ruscp-{secrets.token_hex(4)}")
    with store.writing():
        board.folder.mkdir(parents=True)
    sweep = _Sweep(tasks, launch, board, progress)
    try:
        sweep.follow(stop)
    finally:
        sweep.end()
    if sweep.open and not stop.requested():
        cause = " ".join(str(sweep.error or "its jobs ended without a result").split())[:300]
        raise InputError(
            f"the launcher lost {len(sweep.open)} of {len(tasks)} runs ({cause}). The others are stored, "
            f"and resume=true makes the rest. The jobs' logs, if any, are in {board.folder}"
        )
    if sweep.open and launch.kind == "slurm":
        return  # a job that slipped past the cancellation must still find the request to stop
    shutil.rmtree(board.folder, ignore_errors=True)
    with suppress(OSError):
        board.folder.parent.rmdir()


def _launcher(launch: Launch, board: Board) -> Launcher:
    overrides = [*launch.overrides, f"hydra.sweep.dir={quoted(str(board.folder))}"]
    if launch.kind == "slurm":
        overrides.append(f"hydra.launcher.name={board.folder.name}")  # by which its jobs are found
    config = launch.composer.compose(overrides)
    with config_errors():
        # Hydra's own instantiation would interpolate the folder's name a second time.
        settings = {str(key): value for key, value in config.hydra.launcher.items()}
        launcher: Launcher = get_class(settings.pop("_target_"))(**settings)
    launcher.setup(
        hydra_context=HydraContext(launch.composer.loader, Callbacks(config)),
        task_function=TaskFunction(board, os.getpid() if launch.kind == "joblib" else None),
        config=config,
    )
    return launcher


class _Sweep:
    def __init__(self, tasks: Sequence[Task], launch: Launch, board: Board, progress: SweepProgress) -> None:
        self.open = dict(enumerate(tasks))
        self.error: BaseException | None = None
        self._launch, self._board, self._progress = launch, board, progress
        self._crew: Crew = SlurmCrew(board.folder.name) if launch.kind == "slurm" else LocalCrew()
        self._returned: SimpleQueue[tuple[int, Receipt]] = SimpleQueue()
        self._ending = threading.Event()
        # A launcher blocks until its last job ends, and on Ctrl-C it would kill runs before they are stored.
        arguments = (_launcher(launch, board), tasks)
        self._thread = threading.Thread(target=self._submit, args=arguments, daemon=True)

    def follow(self, stop: Stop) -> None:
        self._thread.start()
        last_sign = time.monotonic()
        while self.open and not stop.requested():
            time.sleep(_TICK_SECONDS)
            self._collect()
            launching = self._thread.is_alive()
            # submitit is no guide: it gives up at the first lost job while the others go on, and without
            # Slurm's accounting it never learns of one.
            working = launching if self._launch.kind == "joblib" else self._crew.is_at_work()
            if working:
                last_sign = time.monotonic()
            elif not launching or time.monotonic() - last_sign > _PATIENCE_SECONDS:
                return

    def end(self) -> None:
        """Let the runs in hand be stored, then end every job and process that this sweep started."""
        self._ending.set()
        self._collect()
        finished = not self.open
        if not finished:
            Stop(self._board.stop_file).request()
            self._crew.drop_waiting()
            deadline = time.monotonic() + _PATIENCE_SECONDS
            while self._board.is_busy() and self._crew.is_at_work() and time.monotonic() < deadline:
                time.sleep(_TICK_SECONDS)
            self._crew.kill()
        if finished or self._launch.kind == "joblib":
            self._thread.join(_JOIN_SECONDS)
        self._collect()

    def _submit(self, launcher: Launcher, tasks: Sequence[Task]) -> None:
        if self._launch.kind == "joblib":
            resource_tracker.ensure_running()  # now, since starting it later would lift the block below
        # Inherited by the processes that the launcher starts, which must leave Ctrl-C to us.
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        jobs = [job_overrides(number, task) for number, task in enumerate(tasks)]
        for first in range(0, len(jobs), self._launch.batch_size):
            if self._ending.is_set():
                return
            try:
                returns = launcher.launch(jobs[first : first + self._launch.batch_size], first)
                for number, returned in enumerate(returns, start=first):
                    if returned.return_value is not None:
                        self._returned.put((number, returned.return_value))
            except Exception as error:  # each launcher has its own, and later batches may still succeed
                self.error = self.error or error

    def _collect(self) -> None:
        receipts = self._board.collect()
        while not self._returned.empty():
            receipts.setdefault(*self._returned.get())
        for number, receipt in sorted(receipts.items()):
            if number in self.open:
                self._progress.add(self.open.pop(number), receipt)
