"""Which column of a side table holds the labels of the places or sites."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ruscp_bench.problem import InputError
from ruscp_bench.problem.arrays import Bools, Ints
from ruscp_bench.sources.notices import note, quoted, some, warn
from ruscp_bench.sources.tables.header import Field, MissingColumn, normalised
from ruscp_bench.sources.tables.read import parse_table, read_content
from ruscp_bench.sources.tables.table import Column, Table, text_of
from ruscp_bench.sources.travel.plausibility import PLACE, SITE, words

KIND = Field("kind", "label", required=False, aliases=("role", "type", "category"))
_OTHERS = Field("*", "label", required=False, pattern=True)
#: Headers under which a GIS or a database numbers its lines.
_LINE_NUMBERS = ("objectid", "objectid1", "fid", "oid", "ogcfid", "gid", "index", "rowid", "unnamed:0")
_NOUNS = ("place", "site", "station", "facility", "depot", "demand", "district", "tract")


@dataclass(frozen=True)
class Join:
    """What a side table is joined to.

    Attributes
    ----------
    kind, wanted
        "place" or "site", and their labels. Without labels, a usual header such as `name` decides.
    header
        The header of those labels in the travel table.
    named
        Their header in the side table, if the user gave it.
    """

    kind: str
    wanted: Sequence[str] = ()
    header: str = "label"
    named: str | None = None

    @property
    def key(self) -> str:
        return "site_label" if self.kind == "site" else "demand_label"

    def read(
        self, path: Path, fields: Sequence[Field], content: str | bytes | None = None
    ) -> tuple[Table, Column]:
        """The table with these `fields`, and its column of labels. `content` spares reading it again."""
        origin, content, fields = str(path), content or read_content(path), (*fields, KIND)
        if self.named is not None:
            table = parse_table(origin, content, (label := Field(self.named, "label"), *fields))
            return table, self._noted(table, table[label])
        aliases = (self.kind, "name", "label", "id", "geoid", *_NOUNS, "objectid", "fid")
        usual = Field(self.header or self.kind, "label", aliases=aliases, every_alias=True)
        try:
            table = parse_table(origin, content, (usual, *fields, _OTHERS))
            is_header = not (self.wanted and self._is_data(table, table[usual]))
        except MissingColumn:
            if not self.wanted:
                raise
            is_header = False
        if not is_header:
            table = parse_table(origin, content, (*fields, _OTHERS))
        columns = table.find(usual) + table.find(_OTHERS)
        if not columns:
            raise InputError(f"{origin}: no column holds labels; name one with {self.key}=")
        return table, self._noted(table, self._choose(table, columns))

    def _is_data(self, table: Table, usual: Column) -> bool:
        """Whether a line of data was taken for the header, because it has a cell such as "Station"."""
        titles = {column.title for column in table.find(_OTHERS)}
        return int(table.lines[0]) > 2 and (usual.title in usual.cells or not titles.isdisjoint(self.wanted))

    def _choose(self, table: Table, columns: list[Column]) -> Column:
        """The column with most of the labels. Of several, the one under the travel table's own header."""
        lines = lines_of_kind(table, self.kind)
        found = {column: label_positions(table, column, self.wanted)[lines] for column in columns}
        held = {column: len(np.unique(at[at >= 0])) for column, at in found.items()}
        if not (most := max(held.values())):
            if not self.wanted and _numbers_lines(columns[0]) and len(columns) > 1:
                self._warn(table, columns[0], "that may only number the lines")
            return columns[0]
        # A column called "demand" often holds amounts, and one that repeats labels may hold classes.
        amounts = {column for column in columns if normalised(column.title) == "demand"}
        distinct = {column for column in columns if held[column] == np.sum(found[column] >= 0)}
        tied = [column for column in columns if held[column] == most]
        tied = [column for column in tied if column not in amounts] or tied
        if same := [column for column in tied if normalised(column.title) == normalised(self.header)]:
            return same[0]
        best = next((column for column in tied if column in distinct), tied[0])
        others = [c for c in columns if c not in amounts and not np.array_equal(found[c], found[best])]
        is_weak = _numbers_lines(best) or best not in distinct
        if rivals := [c.title for c in others if c in tied and (c in distinct or is_weak)]:
            raise InputError(
                f"{table.origin}: the columns {some([best.title, *rivals])} each hold {most:,} of the "
                f"{len(self.wanted):,} {self.kind}s' labels, but on different lines. Name the right one with "
                f"{self.key}="
            )
        close = [c for c in others if c in distinct and 2 * held[c] > most and not _numbers_lines(c)]
        if titles := [column.title for column in others if column in tied or column in close]:
            self._warn(table, best, f"{some(titles)} holds many of them too")
        elif _numbers_lines(best) and len(columns) > 1:
            self._warn(table, best, "that may only number the lines")
        return best

    def _warn(self, table: Table, column: Column, cause: str) -> None:
        warn(
            f"{table.origin}: the labels of the {self.kind}s are taken from {quoted(column.title)}, but "
            f"{cause}. Name the right column with {self.key}="
        )

    def _noted(self, table: Table, column: Column) -> Column:
        note(f"{table.origin}: the labels of the {self.kind}s are in the column {quoted(column.title)}.")
        return column


def label_positions(table: Table, column: Column, wanted: Sequence[str]) -> Ints:
    """For each line, the position of its cell among the `wanted` labels, or -1."""
    position = {label: k for k, label in enumerate(wanted)}
    labels = (table.as_label(text_of(cell)) for cell in column.cells)
    return np.array([position.get(label, -1) for label in labels])[column.codes]


def _numbers_lines(column: Column) -> bool:
    return normalised(column.title) in _LINE_NUMBERS


def lines_of_kind(table: Table, kind: str) -> Bools:
    """The lines of the places, or those of the sites: all of them, unless a column tells the two apart."""
    for column in table.find(KIND):
        kinds = [_kind(text_of(cell)) for cell in column.cells]
        if None not in kinds and (len(set(kinds)) == 2 or normalised(column.title) == "kind"):
            return np.array([found == kind for found in kinds])[column.codes]
        if normalised(column.title) == "kind" and any(kinds):
            text = text_of(column.cells[code := kinds.index(None)])
            table.refuse_cell(column, code, f"must be 'place' or 'site', not {quoted(text)}")
    return np.ones(len(table.lines), dtype=np.bool_)


def _kind(text: str) -> str | None:
    if any(map(PLACE.fullmatch, words(text))):
        return "place"
    return "site" if any(map(SITE.fullmatch, words(text))) else None
