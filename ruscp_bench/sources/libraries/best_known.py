"""The table of best known covers and bounds, a line for each problem."""

import csv
import io
import math
import shlex
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from functools import cache
from pathlib import Path
from typing import Any

from ruscp_bench.problem import InputError
from ruscp_bench.problem.problem import check_requirement
from ruscp_bench.sources.bundled import data_root
from ruscp_bench.sources.files import read_bytes, replacing
from ruscp_bench.sources.notices import quoted
from ruscp_bench.sources.tables.formula_guard import guarded, unguarded
from ruscp_bench.sources.uncertainty import Uncertainty, uncertainty_model

_RANGES = ("p_min", "p_max", "deviation_min", "deviation_max")


@dataclass(frozen=True, kw_only=True)
class BestKnown:
    """One line. The fields up to `problem_hash` are the keys of a run that rebuild the problem.

    Attributes
    ----------
    cost, columns
        The best known cover.
    bound
        The best proven lower bound.
    cover_method, cover_revision, bound_method, bound_revision
        What found each first, and at which commit or release.
    """

    instance: str
    alpha: float
    gamma: int
    uncertainty: str = ""
    uncertainty_seed: int | None = None
    p_min: float | None = None
    p_max: float | None = None
    deviation_min: float | None = None
    deviation_max: float | None = None
    problem_hash: str
    cost: float
    bound: float
    cover_method: str = ""
    cover_revision: str = ""
    bound_method: str = ""
    bound_revision: str = ""
    columns: tuple[str, ...]

    def __post_init__(self) -> None:
        check_requirement(self.alpha, self.gamma)
        self.uncertainty_model()
        if not 0 <= self.bound <= self.cost < math.inf:
            raise InputError(f"the bound {self.bound:.10g} must lie between 0 and the cost {self.cost:.10g}")

    @property
    def proved(self) -> bool:
        return self.bound == self.cost

    @property
    def name(self) -> str:
        return f"{self.instance}, alpha {self.alpha:g}, gamma {self.gamma} [{self.problem_hash[:8]}]"

    def uncertainty_model(self) -> Uncertainty:
        options = {"seed": self.uncertainty_seed} | {name: getattr(self, name) for name in _RANGES}
        given = {name: value for name, value in options.items() if value is not None}
        if given and self.uncertainty in ("", "none"):
            raise InputError(f"{next(iter(given))} needs the uncertainty uniform or columnwise")
        return uncertainty_model(self.uncertainty or "none", **given)


_KINDS = {field.name: field.type for field in fields(BestKnown)}
_HEADER = " ".join(_KINDS).replace(" bound ", " bound proved ").split()


def bundled_table() -> Path:
    return data_root() / "instances" / "best_known.csv"


@cache
def bundled_best_known() -> Mapping[str, BestKnown]:
    return read_best_known(bundled_table())


def read_best_known(path: Path) -> dict[str, BestKnown]:
    """The lines of a table by their `problem_hash`."""
    content, entries = read_bytes(path), {}
    csv.field_size_limit(max(csv.field_size_limit(), len(content)))  # a cover can have very many columns
    lines = csv.reader(io.StringIO(content.decode(errors="replace").removeprefix("\ufeff"), newline=""))
    try:
        if next(lines, None) != _HEADER:
            raise InputError(f"a table of best known covers begins with {','.join(_HEADER)}")
        for entry in map(_entry, filter(None, lines)):
            if entry.problem_hash in entries:
                raise InputError(f"the problem {entry.problem_hash} is listed twice")
            entries[entry.problem_hash] = entry
    except (InputError, csv.Error) as error:
        raise InputError(f"{path}, line {max(lines.line_num, 1)}: {error}") from None
    return entries


def write_best_known(entries: Iterable[BestKnown], path: Path) -> None:
    ordered = sorted(entries, key=lambda one: (one.instance, one.alpha, one.gamma, one.problem_hash))
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        lines = [[_text(getattr(entry, name)) for name in _HEADER] for entry in ordered]
        csv.writer(file, lineterminator="\n").writerows([_HEADER, *lines])


def _entry(cells: list[str]) -> BestKnown:
    if len(cells) != len(_HEADER):
        raise InputError(f"there are {len(cells)} values for {len(_HEADER)} columns")
    line = dict(zip(_HEADER, map(unguarded, cells), strict=True))
    entry = BestKnown(**{name: _value(name, line[name]) for name in _KINDS})
    if line["proved"].lower() != _text(entry.proved):
        raise InputError(f"proved must be {_text(entry.proved)}: it says whether the bound equals the cost")
    return entry


def _value(name: str, text: str) -> Any:
    kind = _KINDS[name]
    if kind is str:
        return text
    if not text and kind in (int | None, float | None):
        return None
    try:
        if name == "columns":
            return tuple(shlex.split(text))
        return int(text) if kind in (int, int | None) else float(text)
    except ValueError:
        raise InputError(f"{name} cannot be {quoted(text)}") from None


def _text(value: object) -> str:
    if isinstance(value, tuple):
        value = shlex.join(value)
    if isinstance(value, str):
        return guarded(value)
    return "" if value is None else str(value).lower().removesuffix(".0")
