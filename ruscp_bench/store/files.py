"""The files of a result table: written atomically, named with a checksum, and read during a merge."""

import os
import secrets
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from ruscp_bench.problem import InputError
from ruscp_bench.store.schema import FORMAT_KEY, FORMAT_VERSION

#: How the name of a file of many runs begins. That of any other begins with its run's id.
PACKED = "packed-"
#: Tells by its name whether a file is to be read.
NameFilter = Callable[[str], bool]


def file_names(folder: Path) -> list[str]:
    """The files of a table, leaving out the hidden ones as pyarrow does."""
    try:
        return sorted(name for name in os.listdir(folder) if name[0] not in "._")
    except FileNotFoundError:
        return []


def file_contents(folder: Path, wanted: NameFilter = bool) -> Iterator[tuple[Path, bytes]]:
    """The path and the bytes of each file of a table. No run is missed, even if it is packed meanwhile."""
    seen: set[str] = set()
    names = file_names(folder)
    while True:
        for path in (folder / name for name in names if wanted(name)):
            try:
                yield path, path.read_bytes()
            except FileNotFoundError:
                if path.is_symlink():
                    raise InputError(f"{path} is a link to a file that does not exist") from None
        # A file is only removed once a new packed file holds its runs.
        seen.update(names)
        if not (
            names := [name for name in file_names(folder) if name.startswith(PACKED) and name not in seen]
        ):
            return


def write_file(table: pa.Table, folder: Path, stem: str) -> None:
    """Make a file appear whole or not at all, under a name that ends in a checksum of its content."""
    sink = pa.BufferOutputStream()
    # Statistics and Arrow's copy of the schema would be most of a one-line file, and slow to parse.
    # A file that has that copy is taken for another program's.
    lean = {"write_statistics": False, "store_schema": False}
    with pq.ParquetWriter(sink, table.schema, compression="zstd", write_page_checksum=True, **lean) as writer:
        writer.write_table(table)
        writer.add_key_value_metadata({FORMAT_KEY: str(FORMAT_VERSION)})
    data = bytes(sink.getvalue())
    # The draft lies outside the table's folder, since some readers open even the hidden files there.
    draft = folder.resolve().with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(folder / f"{stem}{checksum_ending(data)}")
    finally:
        draft.unlink(missing_ok=True)
    # The order in which files appear is what keeps the tables consistent, so it has to reach the disk too.
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def checked_stem(path: Path, data: bytes) -> str | None:
    """The stem given to `write_file`, if `data` is intact and of this format version. Nothing is parsed."""
    ending = checksum_ending(data)
    return path.name.removesuffix(ending) if path.name.endswith(ending) else None


def checksum_ending(data: bytes, version: int = FORMAT_VERSION) -> str:
    """The end of the name of a file that holds `data`."""
    return f".{zlib.crc32(data, version):08x}.parquet"
