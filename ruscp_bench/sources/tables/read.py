"""Tell a table's format from its content, whatever the file is called."""

import re
from collections.abc import Sequence
from pathlib import Path

from ruscp_bench.problem import InputError
from ruscp_bench.sources.files import read_bytes
from ruscp_bench.sources.tables.delimited import read_delimited
from ruscp_bench.sources.tables.header import Field
from ruscp_bench.sources.tables.json_tables import read_json
from ruscp_bench.sources.tables.other_formats import refuse_other_format
from ruscp_bench.sources.tables.table import Table
from ruscp_bench.sources.text import decode

_PARQUET, _ZIP, _OLD_EXCEL = b"PAR1", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_JSON = re.compile(r'\s*\{\s*"')


def read_content(path: Path) -> str | bytes:
    """The text of a file, or its bytes if it is in one of the binary formats."""
    refuse_other_format(str(path), data := read_bytes(path))
    if data.startswith((_PARQUET, _ZIP, _OLD_EXCEL)):
        return data
    refuse_other_format(str(path), text := decode(str(path), data))
    return text


def parse_table(
    origin: str,
    content: str | bytes,
    fields: Sequence[Field],
    *,
    headed: bool = True,
    sheet: str | None = None,
    lenient: bool = False,
) -> Table:
    """The columns `fields` of a file's content.

    If it is not `headed`, its columns are called 1, 2 and so on. If `lenient`, a line of text with the wrong
    number of cells is not refused, but holds `MISFIT` throughout.
    """
    if sheet is not None and (isinstance(content, str) or content.startswith(_PARQUET)):
        raise InputError(f"sheet applies only to a workbook, and {origin} is none")
    if isinstance(content, str):
        if _JSON.match(content):
            return read_json(origin, content, fields)
        return read_delimited(origin, content, fields, headed, lenient)
    # pandas and openpyxl are slow to import.
    if content.startswith(_PARQUET):
        from ruscp_bench.sources.tables.frames import read_parquet

        return read_parquet(origin, content, fields, headed)
    from ruscp_bench.sources.tables.workbook import read_workbook

    return read_workbook(origin, content, fields, headed, sheet)
