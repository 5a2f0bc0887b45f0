"""Workbooks. openpyxl reads xlsx, since it knows the number formats that make 7 a label 007 or 7%."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import partial
from itertools import islice
from typing import Any

import openpyxl

from ruscp_bench.problem import InputError
from ruscp_bench.sources.limits import MAX_TITLE_LINES, check_size
from ruscp_bench.sources.notices import cause_of, quoted, some
from ruscp_bench.sources.tables.header import Field, Header
from ruscp_bench.sources.tables.plain_sheets import Sheet, check_percentages, plain_sheets
from ruscp_bench.sources.tables.table import Cell, Table, Unusable, cell_of, gather, text_of

_PADDED = re.compile(r"(0{2,})(?:\.(0+))?")
_LITERALS = re.compile(r'"[^"]*"|\\.')
_LAST_ROW = 2**20


def read_workbook(
    origin: str, data: bytes, fields: Sequence[Field], headed: bool, sheet: str | None
) -> Table:
    """Read the `sheet` of that name, or else the one visible sheet that has the wanted header."""
    try:
        parts = zipfile.ZipFile(io.BytesIO(data)).infolist() if data.startswith(b"PK") else []
        check_size(origin, sum(part.file_size for part in parts))
        if not parts or any(part.filename == "content.xml" for part in parts):
            return check_percentages(_read(origin, plain_sheets(origin, data), fields, headed, sheet))
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # of styles and features it drops
            return _read(origin, _xlsx_sheets(data), fields, headed, sheet)
    except (InputError, MemoryError, Warning, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # the libraries let through any error of their parsers, and Rust's panics
        cause = cause_of(error)
        raise InputError(f"{origin}: not a workbook, or damaged, or locked by a password ({cause})") from None


def _read(
    origin: str, sheets: dict[str, Sheet], fields: Sequence[Field], headed: bool, sheet: str | None
) -> Table:
    if sheet is not None:
        if sheet not in sheets:
            raise InputError(
                f"{origin}: there is no visible sheet {quoted(sheet)}; it has {some(list(sheets))}"
            )
        sheets = {sheet: sheets[sheet]}
    find = _find_header if headed else _number_columns
    found = [(name, *find(rows(), fields)) for name, rows in sheets.items()]
    if len(complete := [name for name, _, header in found if not header.missing]) > 1:
        raise InputError(
            f"{origin}: the sheets {some(complete)} all hold such a table; keep or show only one, or name "
            "the sheet of the travel times with sheet="
        )
    name, line, header = max(found, key=lambda candidate: candidate[2].likeness)
    origin = f"{origin}, sheet {name!r}"
    header.check(f"{origin}, line {max(line, 1)}")
    padding: list[Cell] = [""] * len(header.titles)
    records = (
        (number, cells + padding)
        for number, cells in islice(enumerate(sheets[name](), 1), line, None)
        if any(map(text_of, cells))
    )
    return Table(origin, *gather(header, records, origin))


def _find_header(rows: Iterator[list[Cell]], fields: Sequence[Field]) -> tuple[int, Header]:
    best = 1, Header.of([], fields)
    for line, cells in enumerate(islice(rows, MAX_TITLE_LINES + 1), 1):
        header = Header.of(["" if isinstance(cell, Unusable) else text_of(cell) for cell in cells], fields)
        if not header.missing and (not header.is_open or len(header.used) > 1):
            return line, header
        best = max(best, (line, header), key=lambda candidate: candidate[1].likeness)
    return best


def _number_columns(rows: Iterator[list[Cell]], fields: Sequence[Field]) -> tuple[int, Header]:
    width = max((k for cells in rows for k, cell in enumerate(cells, 1) if text_of(cell)), default=0)
    return 0, Header.numbered(width, fields)


def _xlsx_sheets(data: bytes) -> dict[str, Sheet]:
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True)
    shown = (sheet for sheet in book.worksheets if sheet.sheet_state == "visible")
    return {sheet.title: partial(_rows, sheet, data) for sheet in shown}


def _rows(sheet: Any, data: bytes) -> Iterator[list[Cell]]:
    """Each row's cells. Saved results of formulas need a second pass, begun at the first formula."""
    results = None
    for k, row in enumerate(_stored_rows(sheet)):
        if results is None and any(cell.data_type == "f" for cell in row):
            computed = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            results = islice(_stored_rows(computed[sheet.title]), k, None)
        shown = row if results is None else next(results)
        yield [_cell(cell, typed.data_type == "f") for typed, cell in zip(row, shown, strict=True)]


def _stored_rows(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # some programs state a size that is too small, which would drop lines
    for k, row in enumerate(sheet.iter_rows()):
        if k == _LAST_ROW:
            raise ValueError(f"a sheet has more than {_LAST_ROW:,} lines")
        yield row


def _cell(cell: Any, formula: bool) -> Cell:
    value = cell.value
    if value is None:
        unsaved = formula and cell.data_type == "n"
        return Unusable("a formula with no saved result (open and save the workbook)") if unsaved else ""
    if cell.data_type == "e":
        return Unusable(f"the error {value}", value)
    return _as_shown(value, cell.number_format) if type(value) in (int, float) else cell_of(value)


def _as_shown(value: float, style: str) -> Cell:
    """Keep what a number's format adds to its meaning: a percent sign, or the zeros of 007."""
    if "%" in style and "%" in _LITERALS.sub("", style):
        return f"{Decimal(repr(value)).scaleb(2):f}%"
    if padded := _PADDED.fullmatch(style):
        text = f"{value:0{len(style)}.{len(padded[2] or '')}f}"
        if text.startswith("0") and float(text) == value:
            return text
    return value
