"""Join result folders, and pack their many small files into one a table."""

import os
import secrets
from pathlib import Path

from ruscp_bench.problem import InputError
from ruscp_bench.store.files import read_file, table_files, write_file
from ruscp_bench.store.load import join_once, only_runs, read_table, result_folder, run_ids
from ruscp_bench.store.schema import TABLES
from ruscp_bench.store.write import Store


def merge_results(results_dir: str | os.PathLike[str], *sources: str | os.PathLike[str]) -> int:
    """Copy the runs of `sources` into `results_dir`, pack it, and return how many runs it then holds.

    The sources are only read. Nothing is removed before its replacement is on disk, so an interrupted
    merge loses nothing, and the next one completes it. Sweeps may write to the folders meanwhile.
    """
    others = [result_folder(source) for source in sources]
    store = Store(Path(os.path.expanduser(results_dir)) if others else result_folder(results_dir))
    store.create()
    with store.claim_for_packing(), store.writing():
        # Runs are read first and written last, so that each has its solution at every moment.
        own, joined = {}, {}
        for name in ("runs", "solutions", "trace"):
            own[name] = {path: read_file(path, TABLES[name]) for path in table_files(store.folder / name)}
            copies = [read_table(folder, name) for folder in others]
            joined[name] = join_once([TABLES[name].empty_table(), *own[name].values(), *copies])
        packed = run_ids(joined["runs"])
        solved = {
            r["run_id"] for r in joined["runs"].select(["run_id", "objective"]).to_pylist() if r["objective"]
        }
        if lost := sorted(solved - run_ids(joined["solutions"])):
            raise InputError(
                f"the solution of run {lost[0]} is missing ({len(lost)} in all). "
                "Copy each folder whole, with runs/, solutions/ and trace/, and merge again."
            )
        file_name = f"packed-{secrets.token_hex(8)}.parquet"
        for name in ("trace", "solutions", "runs"):
            write_file(only_runs(joined[name].combine_chunks(), packed), store.folder / name / file_name)
        for files in own.values():
            for path, table in files.items():
                # Details of a run that has no line yet may belong to a sweep that is writing now.
                if run_ids(table) <= packed and (len(table) or path.name.startswith("packed-")):
                    path.unlink(missing_ok=True)
    return len(packed)
