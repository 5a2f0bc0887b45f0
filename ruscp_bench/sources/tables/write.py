"""Write a table so that labels stay text and numbers keep every digit."""

import csv
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from ruscp_bench.problem import InputError
from ruscp_bench.sources.files import replacing
from ruscp_bench.sources.notices import quoted
from ruscp_bench.sources.tables.formula_guard import guarded
from ruscp_bench.sources.tables.numerals import GROUPED

#: Headers, and below each its text, numbers or flags. None and NaN are empty cells.
Columns = Mapping[str, Sequence[Any]]

_SUFFIXES = (".csv", ".tsv", ".xlsx", ".parquet")
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]")
_EXCEL_LINES, _EXCEL_CHARACTERS = 2**20 - 1, 2**15 - 1


def check_table_name(path: Path) -> None:
    if path.suffix.lower() not in _SUFFIXES:
        raise InputError(f"{path}: the name of a table must end in one of {', '.join(_SUFFIXES)}")


def write_table(columns: Columns, path: Path) -> None:
    """Write CSV, TSV, xlsx or Parquet, as the name says. A failure leaves an earlier file as it was."""
    check_table_name(path)
    suffix = path.suffix.lower()
    with replacing(path) as scratch:
        if suffix == ".parquet":
            _write_parquet(columns, scratch)
        elif suffix == ".xlsx":
            _check_fits_workbook(columns, path)
            _write_workbook(columns, scratch)
        else:
            _write_delimited(columns, scratch, "," if suffix == ".csv" else "\t")


def _records(columns: Columns) -> Iterator[list[Any]]:
    yield list(columns)
    for record in zip(*columns.values(), strict=True):
        yield [None if value != value else value for value in record]


def _write_delimited(columns: Columns, path: Path, delimiter: str) -> None:
    texts = "".join({value for values in columns.values() for value in values if isinstance(value, str)})
    # Excel takes a file without a byte-order mark for the local code page.
    with path.open("w", encoding="utf-8" if texts.isascii() else "utf-8-sig", newline="") as file:
        # Before Python 3.13, the writer quotes a carriage return only if lines end in one.
        writer = csv.writer(file, delimiter=delimiter, lineterminator="\r\n" if "\r" in texts else "\n")
        for record in _records(columns):
            writer.writerow([_spelled(value, delimiter) for value in record])


def _spelled(value: Any, delimiter: str) -> Any:
    if isinstance(value, str):
        return guarded(value)
    # Between tabs, 1.234 could be thousands; 1.2340 cannot.
    ambiguous = delimiter == "\t" and isinstance(value, float) and re.fullmatch(GROUPED, str(value))
    return f"{value}0" if ambiguous else value


def _write_parquet(columns: Columns, path: Path) -> None:
    import pyarrow as pa
    import pyarrow.parquet as pq

    arrays = {title: pa.array(values, from_pandas=True) for title, values in columns.items()}
    with path.open("wb") as file:
        pq.write_table(pa.table(arrays), file)


def _check_fits_workbook(columns: Columns, path: Path) -> None:
    for values in columns.values():
        if len(values) > _EXCEL_LINES:
            raise InputError(f"{path}: a sheet holds at most {_EXCEL_LINES:,} lines; write CSV or Parquet")
        for value in values:
            if isinstance(value, str) and (len(value) > _EXCEL_CHARACTERS or _NOT_IN_XML.search(value)):
                raise InputError(f"{path}: a workbook cannot hold {quoted(value)}; write CSV or Parquet")


def _write_workbook(columns: Columns, path: Path) -> None:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    def cell(value: Any) -> Any:
        if not isinstance(value, str | float):
            return value
        # Left to itself, openpyxl takes "=1+1" for a formula and drops the 17th digit of a float.
        result = WriteOnlyCell(sheet, str(value))
        result.data_type = "s" if isinstance(value, str) else "n"
        return result

    with path.open("wb") as file:
        book = openpyxl.Workbook(write_only=True)
        sheet = book.create_sheet("table")
        for record in _records(columns):
            sheet.append([cell(value) for value in record])
        book.save(file)
