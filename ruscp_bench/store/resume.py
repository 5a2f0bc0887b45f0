"""Which runs a result folder already holds."""

import hashlib
import re
import secrets
from pathlib import Path

import pyarrow.compute as pc

from ruscp_bench.store.integrity import checked_folder
from ruscp_bench.store.load import read_table, run_statuses
from ruscp_bench.store.schema import Row

_FINAL = ("optimal", "time_limit", "infeasible")
_SUMMARY = (
    "run_id",
    "status",
    "objective",
    "gap",
    "total_seconds",
    "message",
    "memory_limit_mb",
    "rows_skipped",
    "budget",
    "cost",
    "covered_share",
)
#: In hexadecimal digits. A key is also the offset of a lock in a file, so it must fit 63 bits.
KEY_LENGTH = 15
_RUN_ID = re.compile("[0-9a-f]{24}")


def run_key(problem_hash: str, settings_hash: str, solver_version: str, code_hash: str) -> str:
    """What two runs share exactly when one would repeat the other."""
    identity = f"{problem_hash} {settings_hash} {solver_version} {code_hash}"
    return hashlib.sha256(identity.encode()).hexdigest()[:KEY_LENGTH]


def new_run_id(key: str) -> str:
    """A unique name. It starts with the key, so that a run's files can be found without opening any."""
    return key + secrets.token_hex(5)[:9]


def find_runs(folder: Path, prefix: str) -> list[Row]:
    """The main columns of the stored runs whose id starts with `prefix`, such as a key."""
    # For one run that has a file of its own, the packed files need not be read.
    if _RUN_ID.fullmatch(prefix) and (
        own := read_table(folder, "runs", _SUMMARY, lambda name: prefix in name)
    ):
        return list(own.to_pylist())
    table = read_table(folder, "runs", _SUMMARY, lambda name: prefix in name or not _RUN_ID.match(name))
    return list(table.filter(pc.starts_with(table["run_id"], prefix)).to_pylist())


def is_final(run: Row) -> bool:
    """Whether a run needs no repeat. Running out of memory with no limit set may not happen again."""
    return run["status"] in _FINAL or (run["status"] == "memory_limit" and run["memory_limit_mb"] is not None)


def finished_keys(folder: Path) -> set[str]:
    """The keys of the stored runs that need no repeat. Damage to any table raises `InputError`."""
    if not (folder / "runs").is_dir():
        return set()
    return {
        run_id[:KEY_LENGTH]
        for run_id, status in run_statuses(checked_folder(folder)).items()
        if status in _FINAL or (status == "memory_limit" and any(map(is_final, find_runs(folder, run_id))))
    }
