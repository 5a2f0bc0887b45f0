"""Which columns a reader wants, and where a header line has them."""

import difflib
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import Literal, Self

from ruscp_bench.problem import InputError
from ruscp_bench.sources.limits import MAX_TABLE_COLUMNS
from ruscp_bench.sources.notices import some, warn

_NO_WORD = re.compile(r"$|[-+.]?\d|(inf|nan?)\b", re.IGNORECASE)
_UNIT = re.compile(r"(\([^()]*\)|\[[^\[\]]*\]|[%?:])$")


class MissingColumn(InputError):
    """No line of a table is a header with every required field."""


@dataclass(frozen=True)
class Field:
    """A column that a reader wants.

    Attributes
    ----------
    kind
        A share is a number within [0, 1], which may be typed as a percentage. A flag is yes or no.
    aliases
        Other headers that mean the same, tried in order when `name` is absent.
    pattern
        Whether `name` holds wildcards and stands for every column that no other field takes.
    every_alias
        Whether the columns of all aliases are read, for the caller to choose among.
    """

    name: str
    kind: Literal["label", "number", "share", "flag", "stamp"]
    required: bool = True
    aliases: tuple[str, ...] = ()
    pattern: bool = False
    every_alias: bool = False

    @property
    def is_numeric(self) -> bool:
        return self.kind in ("number", "share")

    @property
    def is_corner(self) -> bool:
        """Whether this is a first column without a header, as in a matrix."""
        return not self.name and not self.aliases

    @property
    def is_rest(self) -> bool:
        """Whether this takes whatever other columns there are, so that none of them may cause a refusal."""
        return self.pattern and not self.required

    def matches(self, title: str) -> bool:
        """Whether a header fits the pattern. Separators count here, or ``s_*`` would take ``sum`` too."""
        title, pattern = (re.sub(r"[\s_]+", " ", text.strip().casefold()) for text in (title, self.name))
        return bool(title) and fnmatchcase(title, pattern)

    def positions(self, keys: Sequence[str]) -> list[int]:
        """Where this field stands among normalised headers. A unit, as in ``cost (EUR)``, may follow."""
        if self.is_corner:
            return [0] if keys and not keys[0] and any(keys) else []
        positions: list[int] = []
        for name in filter(None, map(normalised, (self.name, *self.aliases))):
            found = [k for k, key in enumerate(keys) if key == name]
            positions += found or [k for k, key in enumerate(keys) if _UNIT.sub("", key) == name]
            if positions and not self.every_alias:
                break
        return list(dict.fromkeys(positions))


@dataclass(frozen=True)
class Header:
    """A candidate for the header line, and the positions of the wanted fields in it."""

    titles: Sequence[str]
    positions: dict[Field, list[int]]

    @classmethod
    def of(cls, titles: Sequence[str], fields: Sequence[Field]) -> Self:
        first = titles[:MAX_TABLE_COLUMNS]
        keys = [normalised(title) for title in first]
        positions = {field: field.positions(keys) for field in fields if not field.pattern}
        named = {k for found in positions.values() for k in found}
        for field in fields:
            if field.pattern:
                positions[field] = [
                    k for k, title in enumerate(first) if k not in named and field.matches(title)
                ]
        return cls([title.strip() for title in titles], positions)

    @classmethod
    def numbered(cls, width: int, fields: Sequence[Field]) -> Self:
        """For a table without a header, whose columns are called 1, 2 and so on."""
        return cls.of([str(k) for k in range(1, width + 1)], fields)

    @property
    def missing(self) -> list[str]:
        return [field.name for field, found in self.positions.items() if field.required and not found]

    @property
    def used(self) -> list[int]:
        return sorted({k for _, k, _ in self.columns})

    @property
    def needed(self) -> list[int]:
        """The positions of the columns that were asked for by name or pattern."""
        return sorted({k for field, k, _ in self.columns if not field.is_rest})

    @property
    def is_open(self) -> bool:
        """Whether no field is required, so that any line would pass for the header."""
        return not any(field.required for field in self.positions)

    @property
    def columns(self) -> list[tuple[Field, int, str]]:
        """The field, position and title of each wanted column."""
        return [(field, k, self.titles[k]) for field, found in self.positions.items() for k in found]

    @property
    def likeness(self) -> tuple[int, int]:
        """How much the line looks like the header, to name the best one when none is complete."""
        return -len(self.missing), sum(not _NO_WORD.match(title) for title in self.titles)

    def check(self, place: str) -> None:
        """Refuse a header that lacks a field or has it twice, and warn of one that may be misspelt."""
        if len(self.titles) > MAX_TABLE_COLUMNS:
            raise InputError(f"{place}: more columns than the limit of {MAX_TABLE_COLUMNS:,}")
        if self.missing:
            present = some([title for title in self.titles if title], 12) or "nothing"
            if present != "nothing" and not self.likeness[1]:
                present += ". For travel times without a header, give header=false"
            raise MissingColumn(f"{place}: the header has no column {some(self.missing)}; it has {present}")
        for field, found in self.positions.items():
            if field.is_rest:
                continue
            titles = [self.titles[k] for k in found]
            if len(titles) > (len(set(titles)) if field.pattern or field.every_alias else 1):
                raise InputError(f"{place}: more than one column could be {field.name!r}: {some(titles)}")
            if not found:
                self._warn_of_lookalike(place, field.name)

    def _warn_of_lookalike(self, place: str, name: str) -> None:
        needed, titles = set(self.needed), []
        for k, title in enumerate(self.titles):
            key = normalised(title)
            alike = name in key or (len(key) > 2 and name.startswith(key))
            if k not in needed and (alike or difflib.get_close_matches(key, [name], cutoff=0.8)):
                titles.append(title)
        if titles:
            warn(f"{place}: the column {some(titles)} is ignored; rename it if it means {name!r}")


def normalised(title: str) -> str:
    """A header without its case, spacing and invisible marks."""
    return re.sub(r"[\s_\-\u200b\ufeff]", "", unicodedata.normalize("NFKC", title).casefold())
