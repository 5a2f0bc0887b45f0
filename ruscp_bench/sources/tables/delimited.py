"""Text tables: CSV and its relatives, and columns separated by spaces."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, product
from typing import Any

from ruscp_bench.problem import InputError
from ruscp_bench.sources.limits import MAX_LINE_CHARACTERS, MAX_TITLE_LINES, check_length
from ruscp_bench.sources.tables.header import Field, Header
from ruscp_bench.sources.tables.table import MISFIT, Cell, Table, gather

_DELIMITERS = ",;\t| "
#: Smaller files are read line by line in less time than pyarrow takes to start.
_BULK_BYTES = 2**21
_SAMPLE_LINES = 10
_SEP_LINE = re.compile(r'\s*"?sep=([^\r\n"])"?[,;\t ]*[\r\n]', re.IGNORECASE)


class MisfitLine(InputError):
    """A line has too few or too many cells for its header."""


@dataclass(frozen=True)
class _Layout:
    header: Header
    delimiter: str
    header_line: int
    lines_before_data: int


def read_delimited(origin: str, text: str, fields: Sequence[Field], headed: bool, lenient: bool) -> Table:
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
    find = _find_layout if headed else _layout_without_header
    layout = find(origin, top, declared[1] if declared else _DELIMITERS, fields)
    layout.header.check(f"{origin}, line {layout.header_line}")
    if len(data) > _BULK_BYTES:
        from ruscp_bench.sources.tables.bulk import read_bulk

        check_length(origin, data.count(b"\n" if top[0].endswith("\n") else b"\r") - layout.lines_before_data)
        start = len("".join(top[: layout.lines_before_data]).encode())
        if body := read_bulk(data[start:], layout.header, layout.delimiter):
            return Table(origin, body[0] + layout.lines_before_data + 1, body[1], layout.delimiter)
    stream.seek(0)
    records = _records(origin, islice(stream, layout.lines_before_data, None), layout, lenient)
    return Table(origin, *gather(layout.header, records, origin), delimiter=layout.delimiter)


def _find_layout(origin: str, top: list[str], delimiters: str, fields: Sequence[Field]) -> _Layout:
    """The first line and delimiter that give every required field, or else the nearest miss."""
    misses = []
    # Spaces come last, since they also separate the words of a title.
    for k, delimiter in sorted(product(range(len(top)), delimiters), key=lambda pair: pair[1] == " "):
        # A fresh reader for each line, so that a stray quote in a title cannot swallow the header.
        reader = _reader([top[k].removeprefix("# "), *top[k + 1 :]], delimiter)
        try:
            titles: list[str] = next(reader, [])
        except csv.Error:
            continue
        end = k + reader.line_num
        lines = _sample(top[end : end + _SAMPLE_LINES], delimiter)
        if _has_row_names(titles, lines, delimiter, fields, quoted=top[k].startswith('"')):
            titles = ["", *titles]
        layout = _Layout(Header.of(titles, fields), delimiter, k + 1, end)
        is_sentence = delimiter == " " and any(len(cells) != len(titles) for cells in lines[:1])
        # With no header to look for, the first line that splits like the next one is taken for it.
        splits = len(layout.header.used) > 1 and [len(titles)] == list(map(len, lines[:1]))
        is_title = layout.header.is_open and not splits
        if not layout.header.missing and not is_sentence and not is_title:
            return layout
        misses.append(layout)
    if not misses:
        raise InputError(f"{origin}, line 1: the line is too long to be the header of a table")
    return misses[0] if misses[0].header.is_open else max(misses, key=_likeness)


def _sample(lines: list[str], delimiter: str) -> list[list[str]]:
    try:
        return list(_reader(filter(str.strip, lines), delimiter))
    except csv.Error:
        return []


def _likeness(layout: _Layout) -> tuple[int, bool, int, int]:
    (found, words), width = layout.header.likeness, len(layout.header.titles)
    return found, layout.delimiter != " " and width > 1, words, width


def _has_row_names(
    titles: list[str], lines: list[list[str]], delimiter: str, fields: Sequence[Field], quoted: bool
) -> bool:
    """Whether every line starts with a name that has no header above it, as R's write.table has it."""
    if {len(cells) for cells in lines} != {len(titles) + 1} or not any(cells[-1] for cells in lines):
        return False
    if any(field.is_corner for field in fields):
        return len(titles) > 1 or delimiter == " "
    # A decimal comma adds a cell too, so the names must be R's own: distinct numbers, quoted in a CSV file.
    numbers = {cells[0] for cells in lines if cells[0].isdecimal()}
    return len(numbers) == len(lines) and (delimiter.isspace() or quoted)


def _layout_without_header(origin: str, top: list[str], delimiters: str, fields: Sequence[Field]) -> _Layout:
    """The data begins below any comments. Commas may be decimal, so other marks come first."""
    data = (k for k, line in enumerate(top) if line.strip()[:1] not in "#" and not _SEP_LINE.match(line))
    if (k := next(data, None)) is None:
        raise InputError(f"{origin}: there is no data in the first {MAX_TITLE_LINES} lines")
    try:
        widths = {delimiter: len(next(_reader(top[k:], delimiter))) for delimiter in delimiters}
    except csv.Error as error:
        raise InputError(f"{origin}, line {k + 1}: the line cannot be split into cells ({error})") from None
    delimiter = next((mark for mark in "\t;|, " if widths.get(mark, 0) > 1), delimiters[0])
    # Some programs end every line with the delimiter.
    trailing = {cells[-1].strip() for cells in _sample(top[k:], delimiter)} == {""}
    return _Layout(Header.numbered(widths[delimiter] - trailing, fields), delimiter, k + 1, k)


def _reader(lines: Iterable[str], delimiter: str, strict: bool = False) -> Any:
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _records(
    origin: str, lines: Iterator[str], layout: _Layout, lenient: bool
) -> Iterator[tuple[int, Sequence[Cell]]]:
    """Each line's number and cells. A line that does not fit the header is refused, unless `lenient`."""
    reader = _reader(lines, layout.delimiter, strict=True)
    titles, line = layout.header.titles, layout.lines_before_data + 1
    width = max((k for k, title in enumerate(titles) if title), default=0) + 1
    # Spaces cannot show an empty cell, so a short line would put values under the wrong headers.
    needed = width if layout.delimiter == " " else max(layout.header.needed, default=0) + 1
    try:
        for cells in reader:
            if (cells and cells[0].strip()) or "".join(cells).strip():
                if len(cells) < needed or (len(cells) > width and "".join(cells[len(titles) :]).strip()):
                    if not lenient:
                        raise MisfitLine(
                            f"{origin}, line {line}: {_misfit(len(cells), width, layout.delimiter)}"
                        )
                    cells = [MISFIT] * width
                yield line, cells if len(cells) >= width else cells + [""] * width
            line = layout.lines_before_data + reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"{origin}, line {line}: a quoted cell is not closed properly, or the file is cut short ({error})"
        ) from None


def _misfit(found: int, width: int, delimiter: str) -> str:
    cause = "is the line cut short?" if found < width else f"a cell that holds {delimiter!r} needs quotes"
    return f"the header has {width} cells and this line has {found}; {cause}"
