"""How a travel table is laid out and spelled."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Literal, get_args

from ruscp_bench.formatting import printable
from ruscp_bench.problem import InputError
from ruscp_bench.problem.parameters import check_choice, check_switch
from ruscp_bench.sources.tables.header import Field, normalised

Clock = Literal["m:ss", "h:mm"]
OnBadLines = Literal["refuse", "skip"]
DateOrder = Literal["day_first", "month_first", "year_first"]
CallLog = Literal["times", "places"]

_NEEDS = {"start": "end", "end": "start", "dates": "start", "timezone": "start"}
_EXCLUDES = {
    "sites": ("demands", "start", "sd", "call"),
    "demands": ("time", "start", "sd", "call"),
    "start": ("time", "sd", "no_route", "clock"),
    "weight": ("count_calls",),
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
    sheet
        The name of the sheet, in a workbook where several could be meant.
    bad_lines
        "refuse" or "skip": lines with an empty label, the wrong number of cells, or a time that is negative
        or cannot be read. In a log, "skip" also leaves out trips that take no time.
    call
        For `Trips`: the header that says which lines are the times of several sites for one call.
    site_label, demand_label
        The headers of the labels in the tables of costs and of places, where two columns could be meant.
    weight
        The header of each place's weight, such as its people: in the table of places, or else in this one.
    count_calls
        In place of `weight`: "times" or "places", the table whose calls are counted for each place.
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
    sheet: str | None = None
    bad_lines: OnBadLines = "refuse"
    call: str | None = None
    site_label: str | None = None
    demand_label: str | None = None
    weight: str | None = None
    count_calls: CallLog | None = None

    def __post_init__(self) -> None:
        check_switch("header", self.header)
        check_choice("bad_lines", self.bad_lines, get_args(OnBadLines))
        for key, choices in (("clock", Clock), ("dates", DateOrder), ("count_calls", CallLog)):
            if getattr(self, key) is not None:
                check_choice(key, getattr(self, key), get_args(choices))
        if isinstance(self.ignore, str):
            object.__setattr__(self, "ignore", (self.ignore,))
        self._check_combination()
        times = (self.time,) if self.start is None else (self.start, self.end)
        headers = (self.demand, self.site, *times, self.sd, self.call)
        names = [normalised(name) for name in headers if name is not None]
        if self.pattern is None and len(set(names)) < len(names):
            raise InputError(
                "demand, site and time (or start and end, sd or call) must name different columns"
            )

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
        if self.call is not None and not self.header and self.pattern:
            raise InputError("call does not apply to a matrix, where each line is a call")
        if self.weight is not None and not normalised(self.weight):
            raise InputError("weight must be a header, and is empty")
        for key, others in _EXCLUDES.items():
            if key in given and (clash := [other for other in others if other in given]):
                raise InputError(f"{clash[0]} does not apply together with {key}")


def weight_field(header: str) -> Field:
    """The column of the weights. It is optional, since either of two tables may have it."""
    return Field(header, "number", required=False)


def ignoring(labels: Sequence[str]) -> str:
    """The argument that leaves out these labels, as it is typed in a shell."""
    items = (f'"{label}"' if "," in label else label for label in labels[:8] if len(label) < 200)
    return shlex.quote(printable(f"ignore=[{','.join(items)}]"))
