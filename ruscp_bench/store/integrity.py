"""The check of every file in a result folder, which each reader makes first."""

import os
import warnings
from pathlib import Path

from ruscp_bench.formatting import counted
from ruscp_bench.problem import InputError
from ruscp_bench.store.files import checked_stem, file_contents
from ruscp_bench.store.parse import parse_file
from ruscp_bench.store.schema import TABLES

_FILES_SHOWN = 3
_REWRITTEN = "was written by another program or renamed, so it is read without a checksum."


def check_files(results_dir: str | os.PathLike[str] = "results") -> dict[Path, str]:
    """Find the files of a result folder that are not as ruscp-bench wrote them.

    Parameters
    ----------
    results_dir
        A result folder.

    Returns
    -------
    dict
        A message for each file that is damaged, of a newer format, or written by another program.
    """
    found = {}
    for name, schema in TABLES.items():
        for path, data in file_contents(result_folder(results_dir) / name):
            try:
                if not checked_stem(path, data) and parse_file(path, data, schema)[1]:
                    found[path] = f"{path} {_REWRITTEN}"
            except InputError as error:
                found[path] = str(error)
    return found


def checked_folder(results_dir: str | os.PathLike[str]) -> Path:
    """The path of a result folder. It raises for files that cannot be read, and warns of rewritten ones."""
    folder = result_folder(results_dir)
    messages = list(check_files(folder).values())
    if unreadable := [message for message in messages if not message.endswith(_REWRITTEN)]:
        raise InputError(_first_few(unreadable, folder))
    if messages:
        warnings.warn(
            f"{_first_few(messages, folder)} A merge gives every file a new checksum.", stacklevel=1
        )
    return folder


def result_folder(results_dir: str | os.PathLike[str]) -> Path:
    """The path of a folder that must already hold results."""
    folder = Path(os.path.expanduser(results_dir))
    if not (folder / "runs").is_dir():
        cause = "it has no runs/ inside" if folder.exists() else "it does not exist"
        raise InputError(f"{folder} is not a result folder: {cause}")
    return folder


def _first_few(messages: list[str], folder: Path) -> str:
    lines = messages[:_FILES_SHOWN]
    if more := len(messages) - len(lines):
        call = f"ruscp_bench.store.check_files({str(folder)!r})"
        lines.append(f"And {counted(more, 'more file')}, which {call} lists in Python.")
    return "\n  ".join(lines)
