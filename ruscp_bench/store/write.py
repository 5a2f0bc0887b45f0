"""Writing to a result folder that other sweeps may be writing to as well."""

import errno
import fcntl
import os
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ruscp_bench.problem import InputError
from ruscp_bench.store.files import file_names, write_file
from ruscp_bench.store.schema import RUNS, SOLUTIONS, TABLES, TRACE, Row, table_of

_RETRY_SECONDS = 0.05


@dataclass(frozen=True)
class Store:
    """A result folder. Each run is a file of its own in each table, so writers never share a file."""

    folder: Path

    def create(self) -> None:
        """Make the folders, and prove that they can be written before any time goes into a solve."""
        with self.writing():
            for name in TABLES:
                (self.folder / name).mkdir(parents=True, exist_ok=True)
                if not os.access(self.folder / name, os.W_OK):
                    raise PermissionError(f"{name}/ is read-only")
            with tempfile.TemporaryFile(dir=self.folder, prefix=".", buffering=0) as probe:
                probe.write(b"\0")

    def add(self, row: Row, columns: Iterable[str], trace: Iterable[Row]) -> None:
        """Store a run. Its line in runs comes last, so that it never stands without its solution."""
        run_id = row["run_id"]
        details = {
            "trace": table_of([{"run_id": run_id, **point} for point in trace], TRACE),
            "solutions": table_of([{"run_id": run_id, "column": label} for label in columns], SOLUTIONS),
        }
        with self.writing():
            for name, table in details.items():
                # An empty file is only worth writing where it gives the table its columns.
                if len(table) or not file_names(self.folder / name):
                    write_file(table, self.folder / name, run_id)
            write_file(table_of([row], RUNS), self.folder / "runs", f"{run_id}.{row['status']}")

    def log_file(self, run_id: str) -> Path:
        return self.folder / "logs" / f"{run_id}.log"

    def add_to_log(self, run_id: str, text: str) -> None:
        path = self.log_file(run_id)
        with self.writing():
            path.parent.mkdir(exist_ok=True)
            with path.open("a", encoding="utf-8", errors="backslashreplace") as file:
                file.write(text)

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Turn a full or unwritable folder into advice."""
        try:
            yield
        except OSError as error:
            raise InputError(
                f"cannot write results to {self.folder}: {error.strerror or error}. Stored runs are intact. "
                "Make the folder writable and give it room, or choose another results_dir; "
                "resume=true skips what has finished."
            ) from None

    @contextmanager
    def lock(self, number: int, give_up: Callable[[], bool] = lambda: False) -> Iterator[None]:
        """Wait until no other process holds `number`, or until `give_up()`, and hold it.

        It is a lock on one byte of one file, so the system drops it when its holder dies.
        """
        with self.writing():
            file = (self.folder / ".lock").open("ab")
        with file:
            while _is_taken(file.fileno(), number) and not give_up():
                time.sleep(_RETRY_SECONDS)
            yield


def _is_taken(descriptor: int, offset: int) -> bool:
    try:
        fcntl.lockf(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB, 1, offset)
    except OSError as error:
        # Some cluster file systems have no locks. Without them work may be repeated, but none is lost.
        return error.errno in (errno.EACCES, errno.EAGAIN)
    return False
