"""Tell a table's format from its content, whatever the file is called."""

import re
from collections.abc import Sequence
from pathlib import Path

from ruscp_bench.sources.files import read_bytes
from ruscp_bench.sources.tables.delimited import read_delimited
from ruscp_bench.sources.tables.header import Field
from ruscp_bench.sources.tables.json_tables import read_json
from ruscp_bench.sources.tables.table import Table
from ruscp_bench.sources.text import decode

_PARQUET, _ZIP, _OLD_EXCEL = b"PAR1", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_JSON = re.compile(r'\s*\{\s*"')


def read_table(path: Path, fields: Sequence[Field], headed: bool = True) -> Table:
    """The columns `fields` of a file. If it is not `headed`, its columns are called 1, 2 and so on."""
    return parse_table(str(path), read_content(path), fields, headed)


def read_content(path: Path) -> str | bytes:
    """The text of a file, or its bytes if it is in one of the binary formats."""
    data = read_bytes(path)
    return data if data.startswith((_PARQUET, _ZIP, _OLD_EXCEL)) else decode(str(path), data)


def parse_table(origin: str, content: str | bytes, fields: Sequence[Field], headed: bool = True) -> Table:
    if isinstance(content, str):
        if _JSON.match(content):
            return read_json(origin, content, fields)
        return read_delimited(origin, content, fields, headed)
    # pandas and openpyxl are slow to import.
    if content.startswith(_PARQUET):
        from ruscp_bench.sources.tables.frames import read_parquet

        return read_parquet(origin, content, fields, headed)
    from ruscp_bench.sources.tables.workbook import read_workbook

    return read_workbook(origin, content, fields, headed)
