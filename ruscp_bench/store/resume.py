"""Which runs a result folder already holds."""

import hashlib
import secrets
from dataclasses import dataclass
from pathlib import Path

from ruscp_bench.store.files import read_file, sealed_stem, table_files
from ruscp_bench.store.schema import RUNS

_IDENTITY = ("problem_hash", "settings_hash", "solver_version", "code_hash")
_FINAL = ("optimal", "time_limit", "infeasible", "memory_limit")
#: In hexadecimal digits. A key is also the offset of a lock in a file, so it must fit 63 bits.
_KEY_LENGTH = 15


def run_key(problem_hash: str, settings_hash: str, solver_version: str, code_hash: str) -> str:
    """What two runs share exactly when one would repeat the other."""
    identity = f"{problem_hash} {settings_hash} {solver_version} {code_hash}"
    return hashlib.sha256(identity.encode()).hexdigest()[:_KEY_LENGTH]


def new_run_id(key: str) -> str:
    """A unique name. It starts with the key, so that a run's files can be found without opening any."""
    return key + secrets.token_hex(5)[:9]


@dataclass(frozen=True)
class Ledger:
    """The keys of the stored runs that need no repeat, and of those that a licence refused."""

    finished: frozenset[str] = frozenset()
    refused: frozenset[str] = frozenset()


def read_ledger(folder: Path, key: str = "") -> Ledger:
    """The ledger of a folder. Every file is checked, so a damaged one is named before any run.

    With `key`, only that run's unpacked files are read: enough to see what another sweep has just stored.
    """
    finished, refused = set(), set()
    for path in table_files(folder / "runs", key):
        try:
            entries = _entries(path)
        except FileNotFoundError:
            if path.is_symlink():
                raise
            return read_ledger(folder)  # a merge has packed it since the listing
        finished |= {found for found, status in entries if status in _FINAL}
        refused |= {found for found, status in entries if status == "size_limit"}
    return Ledger(frozenset(finished), frozenset(refused))


def _entries(path: Path) -> list[tuple[str, str]]:
    """The key and the status of each run in a file."""
    run_id, _, status = (sealed_stem(path) or "").partition(".")
    if status and status != "memory_limit":
        return [(run_id[:_KEY_LENGTH], status)]
    return [
        (run_key(*(row[name] for name in _IDENTITY)), row["status"])
        for row in read_file(path, RUNS, (*_IDENTITY, "status", "memory_limit_mb")).to_pylist()
        # Running out of the machine's memory, unlike passing a set limit, may not happen again.
        if row["status"] != "memory_limit" or row["memory_limit_mb"] is not None
    ]
