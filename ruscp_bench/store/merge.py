"""Join result folders, and pack their many small files into one a table."""

import os
import secrets
import time
from contextlib import suppress
from pathlib import Path

from ruscp_bench.problem import InputError
from ruscp_bench.store.files import PACKED, read_file, table_files, write_file
from ruscp_bench.store.integrity import checked_folder
from ruscp_bench.store.load import join_once, only_runs, read_table, run_ids
from ruscp_bench.store.schema import TABLES
from ruscp_bench.store.write import Store

_ABANDONED_SECONDS = 600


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
    with store.claim(0), store.writing():
        # Runs are read first and written last, so that each has its solution at every moment.
        own, joined = {}, {}
        for name in ("runs", "solutions", "trace"):
            own[name] = table_files(store.folder / name)
            joined[name] = join_once(read_table(folder, name) for folder in (store.folder, *others))
        packed = run_ids(joined["runs"])
        solved = {
            r["run_id"] for r in joined["runs"].select(["run_id", "objective"]).to_pylist() if r["objective"]
        }
        if lost := sorted(solved - run_ids(joined["solutions"])):
            raise InputError(
                f"the solution of run {lost[0]} is missing ({len(lost)} in all). "
                "Copy each folder whole, with runs/, solutions/ and trace/, and merge again."
            )
        stem = PACKED + secrets.token_hex(8)
        for name in ("trace", "solutions", "runs"):
            write_file(only_runs(joined[name].combine_chunks(), packed), store.folder / name, stem)
        for name, paths in own.items():
            for path in paths:
                ids = run_ids(read_file(path, TABLES[name], ["run_id"]))
                # Details of a run that has no line yet may belong to a sweep that is writing now.
                if ids <= packed and (ids or path.name.startswith(PACKED)):
                    path.unlink(missing_ok=True)
        # A killed writer leaves its draft. Release 0.1 kept them in the tables, where they stop Polars.
        for folder in (store.folder, *(store.folder / name for name in TABLES)):
            for draft in folder.glob(f".{'[0-9a-f]' * 16}.tmp"):
                with suppress(FileNotFoundError):
                    if time.time() - draft.stat().st_mtime > _ABANDONED_SECONDS:
                        draft.unlink()
    return len(packed)
