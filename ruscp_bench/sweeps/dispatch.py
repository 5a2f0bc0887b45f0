"""Planned runs through one of Hydra's launchers, with progress and a clean stop."""

import os
import secrets
import shutil
import signal
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from multiprocessing import resource_tracker
from pathlib import Path

from hydra.plugins.launcher import Launcher

from ruscp_bench.runs.signals import StopRequested
from ruscp_bench.store.resume import find_runs
from ruscp_bench.store.schema import Row
from ruscp_bench.store.write import Store
from ruscp_bench.sweeps.plan import PlannedRun
from ruscp_bench.sweeps.private_api import job_error
from ruscp_bench.sweeps.progress import SweepProgress
from ruscp_bench.sweeps.task import TaskFunction
from ruscp_bench.sweeps.workers import LocalWorkers, SlurmWorkers, StatusFolder

#: How long to wait for a sign of life. A shared file system can take most of a minute to show a file.
_TIMEOUT_SECONDS = 90.0


class Dispatch:
    """One sweep under way. A run counts as made only once its row has been read back from the store.

    Attributes
    ----------
    open
        The runs that are not made yet, by Hydra's job number.
    error
        The first exception of the launcher or a job.
    """

    def __init__(
        self, runs: Sequence[PlannedRun], launcher: Launcher, task: TaskFunction, store: Store, folder: Path
    ) -> None:
        self.open = dict(enumerate(runs))
        self.error: BaseException | None = None
        self.progress = SweepProgress(len(runs), store)
        self._runs, self._launcher, self._task, self._store = runs, launcher, task, store
        self._status = task.status = StatusFolder(folder / f".status-{secrets.token_hex(4)}")
        #: Runs that a signal cut short. Slurm may start their jobs again, so they stay open to the end.
        self._interrupted: dict[int, Row] = {}
        with store.writing():
            self._status.path.mkdir(parents=True)

    def run_serially(self, stop: StopRequested) -> None:
        """Make the runs in this process. One that cannot be stored ends the sweep."""
        self._task.watch = self.progress.watch
        for number in range(len(self._runs)):
            self._launch(number, 1)
            if self.error:
                raise self.error
            self._collect()
            if stop():
                return

    def run_in_parallel(self, kind: str, batch_size: int, stop: StopRequested) -> None:
        """Make the runs in the launcher's workers, and leave no process or job behind."""
        workers = SlurmWorkers() if kind == "slurm" else LocalWorkers()
        if kind == "joblib":
            self._task.parent = os.getpid()
            resource_tracker.ensure_running()  # Starting it later would lift the block on Ctrl-C.
        # A launcher blocks until its last job ends, and on Ctrl-C it would kill runs before they are stored.
        thread = threading.Thread(target=self._submit, args=(batch_size,), daemon=True)
        thread.start()
        last_sign = time.monotonic()
        try:
            while not stop() and time.monotonic() - last_sign < _TIMEOUT_SECONDS:
                time.sleep(workers.poll_seconds)
                launching = thread.is_alive()
                # submitit is no guide: it gives up at the first lost job while the others go on, and
                # without Slurm's accounting it never learns of one.
                working = launching if kind == "joblib" else workers.active()
                unreadable = self._collect()
                if working:
                    last_sign = time.monotonic()
                elif self.open.keys() <= self._interrupted.keys() or not (launching or unreadable):
                    break
        finally:
            if self.open:
                with suppress(OSError):
                    self._status.stop_file.touch()
                workers.cancel(waiting_only=True)
                deadline = time.monotonic() + _TIMEOUT_SECONDS
                while self._status.is_busy() and workers.active() and time.monotonic() < deadline:
                    time.sleep(workers.poll_seconds)
                workers.cancel(waiting_only=False)
            thread.join(5 if kind == "joblib" else 0)
            self._collect()

    def close(self) -> None:
        for number, row in self._interrupted.items():
            if number in self.open:
                self.progress.add(self.open.pop(number).label, row)
        self.progress.close()
        # A job that slips past the cancellation finds no folder, and so fails before it solves.
        shutil.rmtree(self._status.path, ignore_errors=True)

    def _submit(self, batch_size: int) -> None:
        # Inherited by the processes that the launcher starts, which must leave Ctrl-C to us.
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        for first in range(0, len(self._runs), batch_size):
            if self._status.path.exists() and not self._status.stop_file.exists():
                self._launch(first, batch_size)

    def _launch(self, first: int, size: int) -> None:
        try:
            for ended in self._launcher.launch([run.overrides for run in self._runs[first:][:size]], first):
                self.error = self.error or job_error(ended)
        except Exception as error:  # Each launcher has its own, and later batches may still succeed.
            self.error = self.error or error

    def _collect(self) -> bool:
        """Count the runs that have ended. True if one is reported, but not in the store yet."""
        unreadable = False
        for number, run_id, report in self._status.reports():
            rows = find_runs(self._store.folder, run_id) if run_id else []
            if run_id and not rows:
                unreadable = True
                continue
            report.unlink()
            for row in rows:
                if row["status"] == "interrupted":
                    self._interrupted[number] = row
                elif number in self.open:
                    self.progress.add(self.open.pop(number).label, row)
        return unreadable
