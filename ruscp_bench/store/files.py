"""One Parquet file of a result table: written atomically, and read with its format checked."""

import os
import secrets
import zlib
from collections.abc import Sequence
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from ruscp_bench.problem import InputError
from ruscp_bench.store.schema import FORMAT_KEY, FORMAT_VERSION


def table_files(folder: Path, prefix: str = "") -> list[Path]:
    """The files of a table, leaving out the hidden ones as every Parquet reader does."""
    try:
        names = os.listdir(folder)
    except FileNotFoundError:
        return []
    return [folder / name for name in sorted(names) if name.startswith(prefix) and name[0] not in "._"]


def write_file(table: pa.Table, path: Path) -> None:
    """Make `path` appear whole or not at all, even if the process or the machine dies."""
    _write_atomically(_encoded(table), path)


def write_sealed(table: pa.Table, folder: Path, stem: str) -> None:
    """Like `write_file`, under a name that ends in a checksum of the content."""
    data = _encoded(table)
    _write_atomically(data, folder / f"{stem}{_seal(data)}")


def sealed_stem(path: Path) -> str | None:
    """The stem given to `write_sealed`, if the file is intact and of this format version.

    This is thirty times as fast as parsing the file.
    """
    seal = _seal(path.read_bytes())
    return path.name.removesuffix(seal) if path.name.endswith(seal) else None


def _seal(data: bytes) -> str:
    return f".{zlib.crc32(data, FORMAT_VERSION):08x}.parquet"


def _encoded(table: pa.Table) -> bytes:
    sink = pa.BufferOutputStream()
    # Statistics and Arrow's copy of the schema would be most of a one-line file, and slow to parse.
    lean = {"write_statistics": False, "store_schema": False}
    with pq.ParquetWriter(sink, table.schema, compression="zstd", write_page_checksum=True, **lean) as writer:
        writer.write_table(table)
        writer.add_key_value_metadata({FORMAT_KEY: str(FORMAT_VERSION)})
    return bytes(sink.getvalue())


def _write_atomically(data: bytes, path: Path) -> None:
    draft = path.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    # The order in which files appear is what keeps the tables consistent, so it has to reach the disk too.
    folder = os.open(path.parent, os.O_RDONLY)
    try:
        os.fsync(folder)
    finally:
        os.close(folder)


def read_file(path: Path, schema: pa.Schema, columns: Sequence[str] | None = None) -> pa.Table:
    """Read a file of the table `schema`. A column that was declared after it was written is null.

    With `columns`, only those are read. Without, columns that a later release added are kept.
    """
    try:
        file = pq.ParquetFile(pa.BufferReader(path.read_bytes()), page_checksum_verification=True)
        _check_version(path, (file.metadata.metadata or {}).get(FORMAT_KEY.encode(), b""))
        table = file.read(columns, use_threads=False)
        wanted = schema if columns is None else pa.schema([schema.field(name) for name in columns])
        if table.schema.equals(wanted):
            return table
        return pa.concat_tables([wanted.empty_table(), table], promote_options="default")
    except (FileNotFoundError, PermissionError, InputError):
        raise
    except (pa.ArrowException, OSError, ValueError) as error:
        cause = str(error).strip().splitlines()[0]
        raise InputError(f"{path} is damaged ({cause}). Restore it, or move it out of the folder.") from None


def _check_version(path: Path, version: bytes) -> None:
    if not version.isdigit():
        raise InputError(f"{path} is not a ruscp-bench result file. Move it out of the folder.")
    if int(version) > FORMAT_VERSION:
        raise InputError(
            f"{path} has format version {int(version)}, and this ruscp-bench reads up to version "
            f"{FORMAT_VERSION}. Upgrade ruscp-bench."
        )
