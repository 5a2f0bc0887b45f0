"""The lines of one result file, whether a release or another program wrote it."""

import re
from collections.abc import Sequence
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from ruscp_bench.formatting import printable, shortened
from ruscp_bench.problem import InputError
from ruscp_bench.store.files import PACKED, checked_stem, checksum_ending
from ruscp_bench.store.schema import FORMAT_KEY, FORMAT_VERSION

_HAS_CHECKSUM = re.compile(r"\.[0-9a-f]{8}\.parquet$")
#: The names of solutions, traces and packed files that were stored without a checksum.
_FIRST_RELEASE = re.compile(rf"([0-9a-f]{{24}}|{PACKED}[0-9a-f]{{16}})\.parquet")
#: The column by which each table is known, once another program has dropped our metadata.
_ESSENTIAL = {"status", "column", "seconds"}
_ADVICE = "Restore it, or move it out of the folder."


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
    """Tell apart the files that do not match a checksum: the user's, older, newer and damaged ones."""
    keys = footer.metadata or {}
    version = int(keys.get(FORMAT_KEY.encode(), FORMAT_VERSION))
    # No release writes these marks, and damage cannot make one up.
    foreign = b"ARROW:schema" in keys or b"pandas" in keys or footer.created_by.startswith("DuckDB")
    if (
        _HAS_CHECKSUM.search(path.name)
        and not foreign
        and not path.name.endswith(checksum_ending(data, version))
    ):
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
    """Read a file whose name has no checksum. Its pages have some, and its footer must agree with them."""
    footer = file.metadata
    if not set(file.schema_arrow) <= set(schema) or len(set(file.schema_arrow)) < footer.num_columns:
        raise ValueError("its columns are not those of the table")
    # Reading comes first. It raises for a damaged column chunk, where `group.column` would abort Python.
    table = file.read(use_threads=False)
    if len(table) != footer.num_rows:
        raise ValueError("it has lost lines")
    end = len(b"PAR1")
    for group in map(footer.row_group, range(footer.num_row_groups if len(table) else 0)):
        for chunk in map(group.column, range(group.num_columns)):
            start = chunk.dictionary_page_offset or chunk.data_page_offset
            if not end == start <= chunk.data_page_offset:
                raise ValueError("its columns do not follow each other")
            end += chunk.total_compressed_size
    return table
