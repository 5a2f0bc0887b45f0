"""The Parquet files of a result table: written atomically, and read with their format checked."""

import json
import os
import re
import secrets
import zlib
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from ruscp_bench.formatting import printable, shortened
from ruscp_bench.problem import InputError
from ruscp_bench.store.schema import FORMAT_KEY, FORMAT_VERSION

#: How the name of a file of many runs begins.
PACKED = "packed-"
_HAS_CHECKSUM = re.compile(r"\.[0-9a-f]{8}\.parquet$")
#: The names that release 0.1 gave to its solutions, traces and packed files, which have no checksum.
_FIRST_RELEASE = re.compile(rf"([0-9a-f]{{24}}|{PACKED}[0-9a-f]{{16}})\.parquet")
#: The column by which each table is known, once another program has dropped our metadata.
_ESSENTIAL = {"status", "column", "seconds"}
_ADVICE = "Restore it, or move it out of the folder."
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


def _ending(data: bytes, version: int = FORMAT_VERSION) -> str:
    return f".{zlib.crc32(data, version):08x}.parquet"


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
    """Read a file of the table `schema`, as `parse_file` does."""
    return parse_file(path, path.read_bytes(), schema, columns)[0]


def parse_file(
    path: Path, data: bytes, schema: pa.Schema, columns: Sequence[str] | None = None
) -> tuple[pa.Table, bool]:
    """The lines of a file of the table `schema`, and whether another program wrote it.

    With `columns`, only those are read. Without, columns that a later release or a user added are kept.
    A file that is damaged, newer or of another kind raises `InputError`.
    """
    try:
        file = pq.ParquetFile(pa.BufferReader(data), page_checksum_verification=True, pre_buffer=False)
        if checked_stem(path, data):
            return file.read(columns, use_threads=False), False
        if rewritten := _is_rewritten(path, data, file.metadata):
            table = _with_declared_types(path, file.read(use_threads=False), schema)
        else:
            table = _read_without_checksum(file, schema)
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError) as error:
        cause = shortened(printable(str(error).strip().partition("\n")[0]))
        raise InputError(f"{path} is damaged ({cause}). {_ADVICE}") from None
    unwanted = set(table.column_names).difference(columns or table.column_names)
    return table.drop_columns(unwanted), rewritten


def _is_rewritten(path: Path, data: bytes, footer: pq.FileMetaData) -> bool:
    """Tell apart the files that do not match a checksum: the user's, release 0.1's, newer and damaged."""
    keys = footer.metadata or {}
    version = int(keys.get(FORMAT_KEY.encode(), FORMAT_VERSION))
    # No release writes these marks, and damage cannot make one up.
    foreign = b"ARROW:schema" in keys or b"pandas" in keys or footer.created_by.startswith("DuckDB")
    if _HAS_CHECKSUM.search(path.name) and not foreign and not path.name.endswith(_ending(data, version)):
        raise InputError(
            f"{path} is damaged (it does not match the checksum in its name). {_ADVICE} "
            "If you changed it on purpose, end its name in .edited.parquet."
        )
    if version > FORMAT_VERSION:
        raise InputError(
            f"{path} has format version {version}, and this ruscp-bench reads up to version "
            f"{FORMAT_VERSION}. Upgrade ruscp-bench."
        )
    return foreign or not _FIRST_RELEASE.fullmatch(path.name)


def _with_declared_types(path: Path, table: pa.Table, schema: pa.Schema) -> pa.Table:
    """Undo what other programs do to a table: pandas adds its index, and makes floats of integers."""
    columns = {name: table[name] for name in table.column_names if not name.startswith("__index_level_")}
    marked = FORMAT_KEY.encode() in (table.schema.metadata or {})
    for name, kind in zip(schema.names, schema.types, strict=True):
        column = columns.get(name, pa.nulls(len(table)))
        essential = name == "run_id" or (name in _ESSENTIAL and not marked)
        if essential and (name not in columns or column.null_count):
            raise InputError(
                f"{path} is not a ruscp-bench result file: it lacks {name}. Move it out of the folder."
            )
        try:
            columns[name] = (
                column.cast(kind) if column.null_count < len(table) else pa.nulls(len(table), kind)
            )
        except pa.ArrowException:
            raise InputError(f"{path}: the column {name} must hold {kind}, not {column.type}") from None
    return pa.table(columns)


def _read_without_checksum(file: pq.ParquetFile, schema: pa.Schema) -> pa.Table:
    """Read a file of release 0.1. Only its pages have checksums, so its footer must agree with them."""
    footer = file.metadata
    if not set(file.schema_arrow) <= set(schema) or len(set(file.schema_arrow)) < footer.num_columns:
        raise ValueError("its columns are not those of the table")
    end = len(b"PAR1")
    for group in map(footer.row_group, range(footer.num_row_groups)):
        for chunk in map(group.column, range(group.num_columns)):
            start = chunk.dictionary_page_offset or chunk.data_page_offset
            if footer.num_rows and not end == start <= chunk.data_page_offset:
                raise ValueError("its columns do not follow each other")
            end += chunk.total_compressed_size
    table = file.read(use_threads=False)
    if len(table) != footer.num_rows:
        raise ValueError("it has lost lines")
    return table


def _json_lines(table: pa.Table) -> bytes:
    plain = _without_timestamps(table.schema)
    arrays = [table[field.name].combine_chunks().view(field.type) for field in plain]
    return "\n".join(map(json.dumps, pa.Table.from_arrays(arrays, schema=plain).to_pylist())).encode()


def _without_timestamps(schema: pa.Schema) -> pa.Schema:
    """Their integers in their place, since pyarrow imports pandas to convert one."""
    return pa.schema([f.with_type(pa.int64()) if pa.types.is_timestamp(f.type) else f for f in schema])
