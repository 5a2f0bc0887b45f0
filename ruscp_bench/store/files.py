"""The Parquet files of a result table: written atomically, and read with their format checked."""

import json
import os
import secrets
import zlib
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from ruscp_bench.problem import InputError
from ruscp_bench.store.schema import FORMAT_KEY, FORMAT_VERSION, table_of

#: How the name of a file of many runs begins.
PACKED = "packed-"
#: Parsing a wide Parquet file takes milliseconds even for one line, which adds up over a large study. So
#: a small file repeats its lines as JSON before its footer, where Parquet readers do not look. JSON itself
#: escapes these two marks.
_COPY_START, _COPY_END = b"\x02ruscp_bench.lines\x02", b"\x03"
_MOST_COPIED_LINES = 200
#: From this many files on, the copies are read.
_MANY_FILES = 200


def table_files(folder: Path, prefix: str | tuple[str, ...] = "") -> list[Path]:
    """The files of a table, leaving out the hidden ones as pyarrow does."""
    try:
        names = os.listdir(folder)
    except FileNotFoundError:
        return []
    return [folder / name for name in sorted(names) if name.startswith(prefix) and name[0] not in "._"]


def write_file(table: pa.Table, folder: Path, stem: str) -> None:
    """Make a file appear whole or not at all, under a name that ends in a checksum of its content."""
    sink = pa.BufferOutputStream()
    # Statistics and Arrow's copy of the schema would be most of a one-line file, and slow to parse.
    lean = {"write_statistics": False, "store_schema": False}
    with pq.ParquetWriter(sink, table.schema, compression="zstd", write_page_checksum=True, **lean) as writer:
        writer.write_table(table)
        writer.add_key_value_metadata({FORMAT_KEY: str(FORMAT_VERSION)})
    data = bytes(sink.getvalue())
    if 0 < len(table) <= _MOST_COPIED_LINES and not stem.startswith(PACKED):
        footer = -8 - int.from_bytes(data[-8:-4], "little")
        data = data[:footer] + _COPY_START + _json_lines(table) + _COPY_END + data[footer:]
    # The draft lies outside the table's folder, since some readers open even the hidden files there.
    draft = folder.resolve().with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(folder / f"{stem}{_ending(data)}")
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
    ending = _ending(data)
    return path.name.removesuffix(ending) if path.name.endswith(ending) else None


def _ending(data: bytes) -> str:
    return f".{zlib.crc32(data, FORMAT_VERSION):08x}.parquet"


def read_files(paths: Sequence[Path], schema: pa.Schema, columns: Sequence[str] | None) -> list[pa.Table]:
    """Read files of one table, as `read_file` does. Those that hold a single run may come as one part."""
    copies: dict[Path, bytes] = {}
    for path in paths if len(paths) >= _MANY_FILES else ():
        data = path.read_bytes()
        if _COPY_START in data and not path.name.startswith(PACKED) and checked_stem(path, data):
            copies[path] = data.rpartition(_COPY_START)[2].partition(_COPY_END)[0]
    if copies:
        from pyarrow import json as arrow_json

        text = pa.BufferReader(b"\n".join(dict.fromkeys(copies.values())))
        known = arrow_json.ParseOptions(_without_timestamps(schema), unexpected_field_behavior="error")
        with suppress(pa.ArrowInvalid):  # A later release may add columns, which only the other way keeps.
            joined = arrow_json.read_json(text, arrow_json.ReadOptions(use_threads=False), known)
            others = (read_file(path, schema, columns) for path in paths if path not in copies)
            return [joined.cast(schema).select(columns or schema.names), *others]
    return [read_file(path, schema, columns) for path in paths]


def read_file(path: Path, schema: pa.Schema, columns: Sequence[str] | None = None) -> pa.Table:
    """Read a file of the table `schema`. A column that was declared after it was written is null.

    With `columns`, only those are read. Without, columns that a later release added are kept.
    """
    source, wanted = pa.BufferReader(path.read_bytes()), _selected(schema, columns)
    try:
        file = pq.ParquetFile(source, page_checksum_verification=True, pre_buffer=False)
        version = (file.metadata.metadata or {}).get(FORMAT_KEY.encode(), b"")
        if version.isdigit() and int(version) <= FORMAT_VERSION:
            table = file.read(columns, use_threads=False)
            if table.schema.equals(wanted):
                return table
            return pa.concat_tables([table_of([], wanted), table], promote_options="default")
    except (pa.ArrowException, OSError, ValueError) as error:
        cause = str(error).strip().splitlines()[0]
        raise InputError(f"{path} is damaged ({cause}). Restore it, or move it out of the folder.") from None
    if not version.isdigit():
        raise InputError(f"{path} is not a ruscp-bench result file. Move it out of the folder.")
    raise InputError(
        f"{path} has format version {int(version)}, and this ruscp-bench reads up to version "
        f"{FORMAT_VERSION}. Upgrade ruscp-bench."
    )


def _json_lines(table: pa.Table) -> bytes:
    plain = _without_timestamps(table.schema)
    arrays = [table[field.name].combine_chunks().view(field.type) for field in plain]
    return "\n".join(map(json.dumps, pa.Table.from_arrays(arrays, schema=plain).to_pylist())).encode()


def _without_timestamps(schema: pa.Schema) -> pa.Schema:
    """Their integers in their place, since pyarrow imports pandas to convert one."""
    return pa.schema([f.with_type(pa.int64()) if pa.types.is_timestamp(f.type) else f for f in schema])


def _selected(schema: pa.Schema, columns: Sequence[str] | None) -> pa.Schema:
    return schema if columns is None else pa.schema([schema.field(name) for name in columns])
