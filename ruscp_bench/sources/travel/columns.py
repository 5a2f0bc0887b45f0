"""How a travel table is laid out and spelled."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Literal, get_args

from ruscp_bench.formatting import printable
from ruscp_bench.problem import InputError
from ruscp_bench.problem.parameters import check_choice, check_switch
from ruscp_bench.sources.tables.header import normalised

Clock = Literal["m:ss", "h:mm"]
DateOrder = Literal["day_first", "month_first", "year_first"]

_NEEDS = {"start": "end", "end": "start", "dates": "start", "timezone": "start"}
_EXCLUDES = {
    "sites": ("demands", "start", "sd"),
    "demands": ("time", "start", "sd"),
    "start": ("time", "sd", "no_route", "clock"),
}


@dataclass(frozen=True)
class TravelColumns:
    """The headers of a travel table, and what its cells leave open. A time runs from the site to the place.

    Parameters
    ----------
    demand, site, time
        For a line per observation. An empty header stands for a first column without one.
    sites, demands
        For a matrix: a pattern of the headers of its sites, such as ``stn*_min``, with a line per `demand`;
        or a pattern of the headers of its places, with a line per `site`.
    start, end
        The headers of two time stamps, in place of `time`.
    sd
        The header of the standard deviations, for `Lognormal`.
    header
        If False, the columns are called 1, 2 and so on. Unless they are named as above, the table is a
        matrix with a line per place, and places and sites are numbered from 1.
    no_route
        The number that stands for a pair without a route.
    ignore
        Labels of places or sites to leave out.
    clock
        What a duration such as 7:30 means: "m:ss" or "h:mm".
    dates, timezone
        For time stamps: "day_first", "month_first" or "year_first"; and the zone of those that name none,
        such as "Europe/Berlin".
    """

    demand: str = "demand"
    site: str = "site"
    time: str = "time"
    sites: str | None = None
    demands: str | None = None
    start: str | None = None
    end: str | None = None
    sd: str | None = None
    header: bool = True
    no_route: float | None = None
    ignore: Sequence[str] = ()
    clock: Clock | None = None
    dates: DateOrder | None = None
    timezone: str | None = None

    def __post_init__(self) -> None:
        check_switch("header", self.header)
        for key, choices in (("clock", Clock), ("dates", DateOrder)):
            if getattr(self, key) is not None:
                check_choice(key, getattr(self, key), get_args(choices))
        if isinstance(self.ignore, str):
            object.__setattr__(self, "ignore", (self.ignore,))
        self._check_combination()
        times = (self.time,) if self.start is None else (self.start, self.end)
        names = [normalised(name) for name in (self.demand, self.site, *times, self.sd) if name is not None]
        if self.pattern is None and len(set(names)) < len(names):
            raise InputError("demand, site and time (or start and end, or sd) must name different columns")

    def __repr__(self) -> str:
        shown = dict.fromkeys(("demand", "site", "time", "sites", *self._given))
        return f"TravelColumns({', '.join(f'{name}={getattr(self, name)!r}' for name in shown)})"

    @property
    def _given(self) -> list[str]:
        return [field.name for field in fields(self) if getattr(self, field.name) != field.default]

    @property
    def pattern(self) -> str | None:
        """The pattern of a matrix's headers, or None for a line per observation."""
        if self.sites is not None or self.demands is not None:
            return self.demands if self.sites is None else self.sites
        return None if self.header or self.time != "time" or self.start is not None else "*"

    def _check_combination(self) -> None:
        given = self._given
        for key, other in _NEEDS.items():
            if key in given and other not in given:
                raise InputError(f"{key} applies only together with {other}=...")
        if not self.header and self.pattern and (self.demand if self.demands else self.site).isdecimal():
            raise InputError("header=false takes demand, site and time; or demand; or site and demands")
        for key, others in _EXCLUDES.items():
            if key in given and (clash := [other for other in others if other in given]):
                raise InputError(f"{clash[0]} does not apply together with {key}")


def ignoring(labels: Sequence[str]) -> str:
    """The argument that leaves out these labels, as it is typed in a shell."""
    items = (f'"{label}"' if "," in label else label for label in labels[:8])
    return shlex.quote(printable(f"ignore=[{','.join(items)}]"))
