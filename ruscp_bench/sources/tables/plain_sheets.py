"""The sheets of xls and ods workbooks, through calamine, which gives values without their number formats."""

import io
import zipfile
from collections.abc import Callable, Iterator
from datetime import date, datetime, time
from functools import partial
from xml.etree.ElementTree import iterparse

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from ruscp_bench.problem import InputError
from ruscp_bench.sources.limits import MAX_SHEET_CELLS
from ruscp_bench.sources.notices import quoted
from ruscp_bench.sources.tables.table import Cell, Table, cell_of

#: A sheet's lines, from the first. It can be called more than once.
Sheet = Callable[[], Iterator[list[Cell]]]

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"


def plain_sheets(origin: str, data: bytes) -> dict[str, Sheet]:
    """The visible sheets, by name."""
    if data.startswith(b"PK") and _ods_cells(data) > MAX_SHEET_CELLS:
        raise InputError(f"{origin}: more cells than the limit of {MAX_SHEET_CELLS:,}")
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))

    def rows(name: str) -> Iterator[list[Cell]]:
        for row in book.get_sheet_by_name(name).to_python(skip_empty_area=False):
            # A time stamp at midnight arrives as a date.
            yield [cell_of(datetime.combine(cell, time()) if type(cell) is date else cell) for cell in row]

    shown = (sheet for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible)
    return {sheet.name: partial(rows, sheet.name) for sheet in shown}


def check_percentages(table: Table) -> Table:
    """Without number formats, a cell that shows 7% cannot be told from one that shows 0.07."""
    for column in table.columns:
        numbers = [cell for cell in column.cells if isinstance(cell, int | float)]
        if column.field.kind == "share" and "%" in column.title and 0 < max(numbers, default=0) <= 1:
            raise InputError(
                f"{table.origin}: {quoted(column.title)} could hold shares or percentages; save it as xlsx"
            )
    return table


def _ods_cells(data: bytes) -> int:
    """The cells of all sheets up to their last values. A few bytes can repeat a cell a billion times."""
    total = line = height = width = 0
    for _, element in iterparse(io.BytesIO(zipfile.ZipFile(io.BytesIO(data)).read("content.xml"))):
        if element.tag == f"{_TABLE}table-row":
            line, column = line + int(element.get(f"{_TABLE}number-rows-repeated", 1)), 0
            for cell in element:
                column += int(cell.get(f"{_TABLE}number-columns-repeated", 1))
                if _VALUE_TYPE in cell.attrib or len(cell):
                    height, width = line, max(width, column)
            element.clear()
        elif element.tag == f"{_TABLE}table":
            total, line, height, width = total + height * width, 0, 0, 0
    return total
