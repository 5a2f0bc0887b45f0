"""The wanted columns of a table, read as labels or numbers, with the line of every cell."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta
from decimal import Decimal
from functools import cached_property
from itertools import islice
from typing import NoReturn

import numpy as np

from ruscp_bench.formatting import shortened
from ruscp_bench.problem import InputError
from ruscp_bench.problem.arrays import Bools, Floats, Ints
from ruscp_bench.sources.limits import check_length
from ruscp_bench.sources.notices import quoted, warn
from ruscp_bench.sources.tables.formula_guard import unguarded
from ruscp_bench.sources.tables.header import Field, Header
from ruscp_bench.sources.tables.labels import Labels, lookalikes
from ruscp_bench.sources.tables.numerals import Numeral, parse, plain_values, shows


@dataclass(frozen=True)
class Unusable:
    """A cell that is neither text nor a number. Only readers of times can use it, through its `text`."""

    what: str
    text: str = "unusable"


#: An empty cell is "".
Cell = str | int | float | Unusable
#: Each cell of a line that does not fit the header, where such lines may be skipped.
MISFIT = Unusable("on a line with the wrong number of cells")

_YES = ("yes", "y", "true", "t", "1", "x", "ja", "oui", "si", "sí", "required", "existing", "fixed")
_NO = ("no", "n", "false", "f", "0", "nein", "nee", "non", "optional", "new", "candidate")
_BLANK = ("", "-", "na", "n/a", "null")
_FLAGS = dict.fromkeys(_YES, 1.0) | dict.fromkeys(_NO, 0.0) | dict.fromkeys(_BLANK, np.nan)


def cell_of(value: object) -> Cell:
    """The cell for a value of a format that has types."""
    if value is None or isinstance(value, str):
        return str(value or "")
    if isinstance(value, bool | np.bool_):
        return str(value).upper()
    if isinstance(value, timedelta):
        return Unusable(f"a duration ({value})", f"{value.total_seconds():f} s")
    if isinstance(value, date | time):
        return Unusable(f"a date or a time of day ({value})", value.isoformat())
    if isinstance(value, np.float32):
        # Widening would turn the 0.1 that was typed into 0.10000000149, and a tie into a miss.
        return float(str(value))
    if isinstance(value, float | np.floating | Decimal):
        return float(value)
    if isinstance(value, int | np.integer) and not isinstance(value, np.timedelta64):
        return int(value)
    return Unusable(f"a value of type {type(value).__name__}")


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell.strip()
    return cell.text if isinstance(cell, Unusable) else str(cell).removesuffix(".0")


def empty_as_nan(cell: Cell) -> float | None:
    return None if text_of(cell) else np.nan


@dataclass(frozen=True, eq=False)
class Column:
    """A column's distinct cells, and which one each line holds, so that each is parsed once.

    Attributes
    ----------
    cells
        For a long column of time stamps, which seldom repeat, an Arrow array of every line's text.
    codes
        For each line, an index into `cells` followed by `parsed`.
    parsed, parsed_marks
        Finite numbers that a library has read already, and the decimal marks they were written with.
    """

    field: Field
    title: str
    cells: Sequence[Cell]
    codes: Ints
    parsed: Floats | tuple[()] = ()
    parsed_marks: frozenset[str] = frozenset()

    def holding(self, test: Callable[[Cell], bool]) -> Bools:
        """The lines whose cell passes the `test`. Numbers that were read already do not."""
        passed = np.fromiter(map(test, self.cells), np.bool_, len(self.cells))
        return np.append(passed, np.zeros(len(self.parsed), np.bool_))[self.codes]

    def cell(self, k: int) -> Cell:
        return self.cells[int(self.codes[k])]

    @cached_property
    def decimal_marks(self) -> set[str]:
        """The marks used by the numbers that can be read in one way only."""
        texts = [cell.strip() for cell in self.cells if isinstance(cell, str)]
        return {
            mark for mark in ".," if mark in self.parsed_marks or any(shows(mark, text) for text in texts)
        }


@dataclass(frozen=True, eq=False)
class Table:
    """The lines below a header.

    Attributes
    ----------
    lines
        The number of each line, as the user's editor or spreadsheet shows it.
    delimiter
        That of a text file; None for the formats that have types.
    """

    origin: str
    lines: Ints
    columns: Sequence[Column]
    delimiter: str | None = None
    line_word: str = "line"

    def __post_init__(self) -> None:
        if not len(self.lines):
            raise InputError(f"{self.origin}: there is no data below the header")
        check_length(self.origin, len(self.lines))

    def find(self, field: Field) -> list[Column]:
        return [column for column in self.columns if column.field == field]

    def __getitem__(self, field: Field) -> Column:
        return self.find(field)[0]

    def line(self, k: int) -> str:
        return f"{self.line_word} {self.lines[k]}"

    def refuse(self, k: int, cause: str) -> NoReturn:
        raise InputError(f"{self.origin}, {self.line(k)}: {cause}")

    def refuse_cell(self, column: Column, code: int, cause: str) -> NoReturn:
        self.refuse(int(np.argmax(column.codes == code)), f"{quoted(column.title)} {cause}")

    def require(self, valid: Bools, values: Floats, rule: str) -> None:
        """Refuse the first line that is not `valid`."""
        if not valid.all():
            k = int(np.argmin(valid))
            self.refuse(k, f"{rule}, not {values[k]:.15g}")

    def labels(self, column: Column) -> Labels:
        """The cells as text: exactly as typed, but for the white space around them."""
        texts = [self._label(column, code, cell) for code, cell in enumerate(column.cells)]
        labels = Labels.of(texts, column.codes)
        if twins := lookalikes(labels.names):
            lines = (self.line(int(np.argmax(labels.index == k))) for k in twins)
            first, second = (
                f"{shortened(labels.names[k])!a} ({line})" for k, line in zip(twins, lines, strict=True)
            )
            warn(f"{self.origin}: {first} and {second} look alike but count as two labels")
        return labels

    def as_label(self, text: str) -> str:
        """The label that a cell or a header spells."""
        return unguarded(text) if self.delimiter else text

    def numbers(self, column: Column, special: Callable[[Cell], float | None] = lambda _: None) -> Floats:
        """The cells as finite numbers, but for those to which `special` gives a value."""
        percent = column.field.kind == "share" and "%" in column.title
        values = np.full(len(column.cells), np.nan) if percent else plain_values(column.cells)
        if not percent and np.isnan(values).any() and self._decimal_mark(column) == ".":
            values = plain_values(column.cells, decimal_point=True)
        currencies = set[str]()
        for code in np.flatnonzero(~np.isfinite(values)).tolist():
            cell = column.cells[code]
            if (value := special(cell)) is not None:
                values[code] = value
                continue
            if isinstance(cell, Unusable):
                self.refuse_cell(column, code, f"is {cell.what}, where a number is needed")
            if not isinstance(cell, str):
                values[code] = float(Decimal(repr(cell)).scaleb(-2) if percent else cell)
            else:
                numeral = parse(cell.strip(), percent)
                values[code] = self._meaning(column, code, numeral)
                currencies |= {numeral.unit} - {"", "%"}
                if len(currencies) > 1:
                    self.refuse_cell(column, code, f"is {quoted(cell)}, in another currency than above")
            if not math.isfinite(values[code]):
                self.refuse_cell(column, code, f"is {shortened(str(cell))}, which is not a finite number")
        return np.append(values, column.parsed)[column.codes] + 0.0

    def flags(self, column: Column) -> Floats:
        """1 for yes, 0 for no, and NaN for an empty cell."""
        texts = [text_of(cell).casefold().removesuffix(".0") for cell in column.cells]
        for code, text in enumerate(texts):
            if text not in _FLAGS:
                self.refuse_cell(column, code, f"is {quoted(text)}; write yes or no, or rename the column")
        return np.array([_FLAGS[text] for text in texts])[column.codes]

    def agreed(self, values: Floats, owners: Labels, what: str) -> Floats:
        """One value for each owner, from the lines that give one; NaN where none does."""
        given = np.flatnonzero(~np.isnan(values))
        first = np.full(len(owners.names), len(values))
        np.minimum.at(first, owners.index[given], given)
        result: Floats = np.append(values, np.nan)[first]
        if len(clashes := given[values[given] != result[owners.index[given]]]):
            k = int(clashes[0])
            owner = owners.index[k]
            earlier = self.line(int(first[owner]))
            label = quoted(owners.names[owner])
            self.refuse(k, f"{what} {label} is {values[k]:.15g} here but {result[owner]:.15g} on {earlier}")
        return result

    def _label(self, column: Column, code: int, cell: Cell) -> str:
        if isinstance(cell, Unusable):
            self.refuse_cell(column, code, f"is {cell.what}; store the label as text")
        if not isinstance(cell, str):
            if not math.isfinite(cell):
                self.refuse_cell(column, code, f"is {cell}; store the label as text")
            return text_of(cell)
        if not (text := cell.strip()):
            self.refuse_cell(column, code, "is empty, and every line needs this label")
        return self.as_label(text)

    def _meaning(self, column: Column, code: int, numeral: Numeral) -> float:
        point, comma, share = numeral.with_point, numeral.with_comma, column.field.kind == "share"
        text = str(column.cells[code]).strip()
        readings = sorted({value for value in (point, comma) if value is not None}, key=abs)
        if not readings:
            cause = f"is {quoted(text)}, which is not a number" if text else "is empty"
            self.refuse_cell(column, code, cause)
        if numeral.unit and share != (numeral.unit == "%"):
            self.refuse_cell(column, code, f"is {quoted(text)}, and {numeral.unit} has no meaning there")
        if len(readings) == 1 or share:
            return readings[0]
        mark = self._decimal_mark(column)
        if point is not None and mark == "." and ("." in text or column.decimal_marks or self._decimal_marks):
            return point
        if comma is not None and mark == ",":
            return comma
        small, large = (f"{value:.15g}" for value in readings)
        self.refuse_cell(
            column,
            code,
            f"is {quoted(text)}, which could mean {small} or {large}, and the other numbers do not settle "
            f"it; write {text}0 for the first or {large} for the second",
        )

    def _decimal_mark(self, column: Column) -> str | None:
        """The mark that the column shows, or else the table, or else its delimiter."""
        marks = column.decimal_marks or self._decimal_marks or ({"."} if self.delimiter in (",", " ") else ())
        return min(marks) if len(marks) == 1 else None

    @cached_property
    def _decimal_marks(self) -> set[str]:
        return {mark for column in self.columns if column.field.is_numeric for mark in column.decimal_marks}


def gather(
    header: Header, records: Iterator[tuple[int, Sequence[Cell] | Mapping[int, Cell]]], origin: str
) -> tuple[Ints, list[Column]]:
    """The line numbers and wanted columns of numbered records, taken in batches to keep memory low."""
    known: dict[int, dict[Cell, int]] = {k: {} for k in header.used}
    codes: dict[int, list[Ints]] = {k: [np.empty(0, np.int64)] for k in known}
    lines, count = [np.empty(0, np.int64)], 0
    while batch := list(islice(records, 500)):
        check_length(origin, count := count + len(batch))
        lines.append(np.array([line for line, _ in batch], dtype=np.int64))
        for k, seen in known.items():
            codes[k].append(np.array([seen.setdefault(cells[k], len(seen)) for _, cells in batch]))
    columns = [Column(f, title, list(known[k]), np.concatenate(codes[k])) for f, k, title in header.columns]
    return np.concatenate(lines), columns
