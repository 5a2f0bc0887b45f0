"""The workers that a launcher starts: how they report, whether any is left, and how to end them."""

import logging
import subprocess
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from ruscp_bench.sweeps.private_api import submitted_slurm_jobs


@dataclass(frozen=True)
class StatusFolder:
    """The folder through which a sweep and its workers talk, even across machines."""

    path: Path

    @property
    def stop_file(self) -> Path:
        return self.path / "stop"

    def begin(self, number: int) -> None:
        (self.path / f"{number}.running").touch()

    def end(self, number: int, run_id: str | None) -> None:
        """Report a job's end, with the id of the run that it stored."""
        (self.path / f"{number}.running").replace(self.path / f"{number}.{run_id or ''}.done")

    def is_busy(self) -> bool:
        return any(self.path.glob("*.running"))

    def reports(self) -> list[tuple[int, str, Path]]:
        """The number, run id and file of each job that has ended, oldest first. Remove the file when read."""
        paths = sorted(self.path.glob("*.done"), key=lambda path: path.stat().st_mtime)
        return [(int(path.name.split(".")[0]), path.name.split(".")[1], path) for path in paths]


class LocalWorkers:
    """The processes below this one that were started after this object was made."""

    poll_seconds = 0.25

    def __init__(self) -> None:
        self._earlier = set(psutil.Process().children(recursive=True))

    def active(self) -> list[psutil.Process]:
        found = []
        for process in set(psutil.Process().children(recursive=True)) - self._earlier:
            with suppress(psutil.Error):
                # A resource tracker ends by itself, and has to tidy up first.
                tracker = "resource_tracker" in " ".join(process.cmdline())
                if not tracker and process.status() != psutil.STATUS_ZOMBIE:
                    found.append(process)
        return found

    def cancel(self, *, waiting_only: bool) -> None:
        for process in [] if waiting_only else self.active():
            with suppress(psutil.Error):
                process.kill()


class SlurmWorkers:
    """The Slurm jobs that this process has submitted."""

    poll_seconds = 3.0  # The controller serves a whole cluster.

    def __init__(self) -> None:
        # Without accounting submitit warns at each look at its jobs. We ask the queue, so nothing is amiss.
        logging.getLogger("submitit").addFilter(lambda record: "sacct" not in record.getMessage())

    def active(self) -> list[str]:
        ours = submitted_slurm_jobs()
        queue = _call("squeue", "--noheader", "--all", "--me", "--format=%F")
        return sorted(ours if queue.returncode else ours.intersection(queue.stdout.split()))

    def cancel(self, *, waiting_only: bool) -> None:
        if jobs := self.active():
            _call("scancel", *["--state=PENDING"] * waiting_only, *jobs)


def _call(*command: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, capture_output=True, text=True, check=False, start_new_session=True)
