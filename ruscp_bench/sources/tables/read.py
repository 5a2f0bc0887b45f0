"""Tell a table's format from its content, whatever the file is called."""

from collections.abc import Sequence
from pathlib import Path

from ruscp_bench.problem import InputError
from ruscp_bench.sources.files import read_bytes
from ruscp_bench.sources.tables.delimited import read_delimited
from ruscp_bench.sources.tables.header import Field
from ruscp_bench.sources.tables.table import Table
from ruscp_bench.sources.text import decode

_PARQUET, _ZIP, _OLD_EXCEL = b"PAR1", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read_table(path: Path, fields: Sequence[Field]) -> Table:
    """The columns `fields` of a CSV, TSV, xlsx or Parquet file."""
    return parse_table(str(path), read_content(path), fields)


def read_content(path: Path) -> str | bytes:
    """The text of a file, or its bytes if it is in one of the binary formats."""
    data = read_bytes(path)
    if data.startswith(_OLD_EXCEL):
        raise InputError(
            f"{path}: this is an old .xls workbook or one with a password; save it as plain xlsx"
        )
    return data if data.startswith((_PARQUET, _ZIP)) else decode(str(path), data)


def parse_table(origin: str, content: str | bytes, fields: Sequence[Field]) -> Table:
    if isinstance(content, str):
        return read_delimited(origin, content, fields)
    # pandas and openpyxl are slow to import.
    if content.startswith(_PARQUET):
        from ruscp_bench.sources.tables.frames import read_parquet

        return read_parquet(origin, content, fields)
    from ruscp_bench.sources.tables.workbook import read_workbook

    return read_workbook(origin, content, fields)
