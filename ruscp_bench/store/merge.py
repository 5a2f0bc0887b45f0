"""Join result folders, and pack their many small files into one a table."""

import os
import secrets
import time
from collections.abc import Callable, Iterable, Iterator, Set
from contextlib import suppress
from pathlib import Path

import pyarrow as pa

from ruscp_bench.problem import InputError
from ruscp_bench.store.files import PACKED, checked_stem, file_contents, file_names, write_file
from ruscp_bench.store.integrity import checked_folder
from ruscp_bench.store.load import join_once, only_runs, read_table, run_ids
from ruscp_bench.store.parse import parse_file
from ruscp_bench.store.resume import KEY_LENGTH
from ruscp_bench.store.schema import TABLES
from ruscp_bench.store.write import Store

_ABANDONED_SECONDS = 600
#: The lock that a process holds while it packs. No run's key is this number.
_PACKING = 0
#: Fewer files than this load quickly as they are.
_FEWEST_TO_PACK = 100
#: So many runs take a few seconds to pack, which is how long Ctrl-C may have to wait.
_RUNS_A_STEP = 1000


def merge_results(results_dir: str | os.PathLike[str], *sources: str | os.PathLike[str]) -> int:
    """Copy runs into a result folder, and pack it into one file a table.

    Nothing is removed before its replacement is on disk, so an interrupted merge loses nothing, and the
    next one completes it. Sweeps may write to the folders meanwhile.

    Parameters
    ----------
    results_dir
        The folder that gets every run.
    sources
        Other result folders, which are only read.

    Returns
    -------
    int
        How many runs `results_dir` then holds.
    """
    others = [checked_folder(source) for source in sources]
    if others:
        Store(Path(os.path.expanduser(results_dir))).create()
    store = Store(checked_folder(results_dir))
    store.create()
    with store.lock(_PACKING), store.writing():
        packing = _Packing(store.folder, file_contents, others)
        runs = packing.tables["runs"].select(["run_id", "objective", "cost"]).to_pylist()
        # Only a solution that costs something must have columns. Older runs have their cost as objective.
        solved = {run["run_id"] for run in runs if run["objective" if run["cost"] is None else "cost"]}
        if lost := sorted(solved - run_ids(packing.tables["solutions"])):
            raise InputError(
                f"the solution of run {lost[0]} is missing ({len(lost)} in all). "
                "Copy each folder whole, with runs/, solutions/ and trace/, and merge again."
            )
        packing.replace_files()
        # A killed writer leaves its draft. Older folders have some in the tables, where they stop Polars.
        for folder in (store.folder, *(store.folder / name for name in TABLES)):
            for draft in folder.glob(f".{'[0-9a-f]' * 16}.tmp"):
                with suppress(FileNotFoundError):
                    if time.time() - draft.stat().st_mtime > _ABANDONED_SECONDS:
                        draft.unlink()
    return len(run_ids(packing.tables["runs"]))


def pack_sweep(store: Store, keys: Set[str], stop: Callable[[], bool]) -> None:
    """Pack the small files of the runs with these keys, if they are many, until `stop()`.

    A file that fails its checksum stays as it is, for the readers to report.
    """
    ids = [name.partition(".")[0] for name in file_names(store.folder / "runs") if name[:KEY_LENGTH] in keys]
    if len(ids) < _FEWEST_TO_PACK:
        return

    def intact_files(folder: Path) -> Iterator[tuple[Path, bytes]]:
        files = file_contents(folder, lambda name: name.partition(".")[0] in step)
        return (file for file in files if checked_stem(*file))

    for first in range(0, len(ids), _RUNS_A_STEP):
        step = set(ids[first : first + _RUNS_A_STEP])
        with store.lock(_PACKING, give_up=stop), store.writing():
            if stop():
                return
            packing = _Packing(store.folder, intact_files)
            if len(packing.tables["runs"]):  # Another process may have packed them first.
                packing.replace_files()


class _Packing:
    """The `files` of each table of a folder, read and joined with the tables of the `others`."""

    def __init__(
        self, folder: Path, files: Callable[[Path], Iterable[tuple[Path, bytes]]], others: Iterable[Path] = ()
    ) -> None:
        self._folder, self._files, self._others = folder, files, others
        self._runs_in: dict[Path, set[str]] = {}
        # Runs are read first and written last, so that each has its solution at every moment.
        self.tables = {
            name: join_once(self._parts(name), TABLES[name]) for name in ("runs", "solutions", "trace")
        }

    def replace_files(self) -> None:
        """Write one file a table, and only then remove those that were read."""
        packed, stem = run_ids(self.tables["runs"]), PACKED + secrets.token_hex(8)
        for name, table in reversed(self.tables.items()):
            write_file(only_runs(table, packed), self._folder / name, stem)
        for path, ids in self._runs_in.items():
            # Details of a run that has no line yet may belong to a sweep that is writing now.
            if ids <= packed and (ids or path.name.startswith(PACKED)):
                path.unlink(missing_ok=True)

    def _parts(self, name: str) -> Iterator[pa.Table]:
        for path, data in self._files(self._folder / name):
            table, _ = parse_file(path, data, TABLES[name])
            self._runs_in[path] = run_ids(table)
            yield table
        yield from (read_table(other, name) for other in self._others)
