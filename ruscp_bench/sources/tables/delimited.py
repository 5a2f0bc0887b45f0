"""CSV and its relatives."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from ruscp_bench.problem import InputError
from ruscp_bench.sources.limits import MAX_LINE_CHARACTERS, MAX_TITLE_LINES, check_length
from ruscp_bench.sources.tables.header import Field, Header
from ruscp_bench.sources.tables.table import Table, gather

_DELIMITERS = ",;\t|"
#: Smaller files are read line by line in less time than pyarrow takes to start.
_BULK_BYTES = 2**21
_SEP_LINE = re.compile(r'\s*"?sep=([^\r\n"])"?[,;\t ]*[\r\n]', re.IGNORECASE)


@dataclass(frozen=True)
class _Layout:
    header: Header
    delimiter: str
    header_line: int
    lines_before_data: int


def read_delimited(origin: str, text: str, fields: Sequence[Field]) -> Table:
    if not text or text.isspace():
        raise InputError(f"{origin}: the file is empty")
    declared = _SEP_LINE.match(text)
    # Not a StringIO, which would take four bytes for every character.
    stream = io.TextIOWrapper(io.BytesIO(data := text.encode()), encoding="utf-8", newline="")
    top = list(islice(stream, MAX_TITLE_LINES + 1))
    for number, line in enumerate(top, 1):
        if len(line) > MAX_LINE_CHARACTERS:
            raise InputError(
                f"{origin}, line {number}: longer than the limit of {MAX_LINE_CHARACTERS:,} characters"
            )
    layout = _find_layout(origin, top, declared[1] if declared else _DELIMITERS, fields)
    layout.header.check(f"{origin}, line {layout.header_line}")
    if len(data) > _BULK_BYTES:
        from ruscp_bench.sources.tables.bulk import read_bulk

        check_length(origin, data.count(b"\n" if top[0].endswith("\n") else b"\r") - layout.lines_before_data)
        start = len("".join(top[: layout.lines_before_data]).encode())
        if body := read_bulk(data[start:], layout.header, layout.delimiter):
            return Table(origin, body[0] + layout.lines_before_data + 1, body[1], layout.delimiter)
    stream.seek(0)
    records = _records(origin, islice(stream, layout.lines_before_data, None), layout)
    return Table(origin, *gather(layout.header, records, origin), delimiter=layout.delimiter)


def _find_layout(origin: str, top: list[str], delimiters: str, fields: Sequence[Field]) -> _Layout:
    """The first line and delimiter that give every required field, or else the nearest miss."""
    misses = []
    for k in range(len(top)):
        for delimiter in delimiters:
            # A fresh reader for each line, so that a stray quote in a title cannot swallow the header.
            reader = csv.reader(top[k:], delimiter=delimiter, skipinitialspace=True)
            try:
                layout = _Layout(Header.of(next(reader), fields), delimiter, k + 1, k + reader.line_num)
            except csv.Error:
                continue
            if not layout.header.missing:
                return layout
            misses.append(layout)
    if not misses:
        raise InputError(f"{origin}, line 1: the line is too long to be the header of a table")
    return max(misses, key=lambda layout: layout.header.likeness)


def _records(origin: str, lines: Iterator[str], layout: _Layout) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(lines, delimiter=layout.delimiter, skipinitialspace=True, strict=True)
    titles, line = layout.header.titles, layout.lines_before_data + 1
    width = max(k for k, title in enumerate(titles) if title) + 1
    needed = layout.header.used[-1] + 1
    try:
        for cells in reader:
            if (cells and cells[0].strip()) or "".join(cells).strip():
                if len(cells) < needed or (len(cells) > width and "".join(cells[len(titles) :]).strip()):
                    raise InputError(f"{origin}, line {line}: {_misfit(len(cells), width, layout.delimiter)}")
                yield line, cells
            line = layout.lines_before_data + reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"{origin}, line {line}: a quoted cell is not closed properly, or the file is cut short ({error})"
        ) from None


def _misfit(found: int, width: int, delimiter: str) -> str:
    cause = "is the line cut short?" if found < width else f"a cell that holds {delimiter!r} needs quotes"
    return f"the header has {width} cells and this line has {found}; {cause}"
