"""Bytes from and to disk, with the system's errors turned into messages."""

import gzip
import io
import os
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ruscp_bench.problem import InputError
from ruscp_bench.sources.limits import check_size

PathLike = str | os.PathLike[str]

_ENDING = re.compile(r"(?<=.)(\.(csv|tsv|parquet|xlsx?|ods|txt|json|hgr))?(\.gz)?$", re.IGNORECASE)


def expanded(path: PathLike) -> Path:
    # Path.expanduser raises on names such as Excel's "~$book.xlsx"; this leaves them alone.
    return Path(os.path.expanduser(path))


def instance_name(path: Path) -> str:
    """A file's name without the ending of its format."""
    return _ENDING.sub("", path.name, count=1)


def read_bytes(path: Path) -> bytes:
    """The content of a file, unpacked if it is gzip."""
    try:
        with path.open("rb") as file:
            check_size(str(path), size := os.fstat(file.fileno()).st_size)
            data = _read_within_limit(str(path), file, size)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        return _read_within_limit(str(path), gzip.GzipFile(fileobj=io.BytesIO(data)))
    except (OSError, EOFError, zlib.error):
        raise InputError(f"{path}: the gzip data is damaged or cut short") from None


def _read_within_limit(origin: str, file: io.BufferedIOBase, expected: int = 0) -> bytes:
    blocks, size = [], 0
    while block := file.read(max(expected - size, 2**20)):
        blocks.append(block)
        check_size(origin, size := size + len(block))
    return b"".join(blocks)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch file that takes the place of `path` once it is complete, so a failure loses nothing."""
    scratch = path.parent / f".{os.urandom(8).hex()}.part"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        scratch.replace(path)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from None
    finally:
        with suppress(OSError):
            scratch.unlink()


def refuse_overwriting(out: Path, *inputs: Path | None) -> None:
    """Raise `InputError` if `out` is one of the files that a command reads."""
    if any(path is not None and path.resolve() == out.resolve() for path in inputs):
        raise InputError(f"{out} is also an input and would be overwritten; give another out=")


def check_writable(path: Path) -> None:
    """Find out before long work, and without making anything, that its result could not be saved."""
    folder = next(parent for parent in path.absolute().parents if parent.exists())
    if not folder.is_dir() or not os.access(folder, os.W_OK):
        raise InputError(f"{path}: cannot be written, since {folder} is not a folder that we may write to")
