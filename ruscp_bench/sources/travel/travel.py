"""What a travel table says: observations of the time from a site to a place."""

from dataclasses import dataclass
from functools import cached_property
from typing import NoReturn, Self

import numpy as np

from ruscp_bench.problem.arrays import Bools, Floats, Ints
from ruscp_bench.sources.notices import quoted
from ruscp_bench.sources.tables.labels import Labels
from ruscp_bench.sources.tables.table import Table


@dataclass(frozen=True, eq=False)
class Travel:
    """For each observation: a place, a site, a time, and the index of its line in `table`.

    The time is infinite where there is no route. `sd` is its standard deviation, if the table has one.
    Observations with the same `call` and place are the times of several sites for one call.
    A place or site without any observation is still among the labels.
    """

    table: Table
    places: Labels
    sites: Labels
    time: Floats
    line: Ints
    sd: Floats | None = None
    call: Ints | None = None

    @cached_property
    def pairs(self) -> tuple[Ints, Ints]:
        """The first observation of each pair, and the pair of each observation."""
        key = self.places.index * len(self.sites.names) + self.sites.index
        _, first, pair = np.unique(key, return_index=True, return_inverse=True)
        return first, pair

    @cached_property
    def calls(self) -> tuple[Ints, Ints]:
        """The place of each call, and the call of each observation."""
        place = self.places.index
        if self.call is None:
            return place, np.arange(len(place))
        key = self.call * len(self.places.names) + place
        _, first, call = np.unique(key, return_index=True, return_inverse=True)
        return place[first], call

    def only(self, kept: Bools) -> Self:
        if kept.all():
            return self
        places, sites = (Labels(labels.names, labels.index[kept]) for labels in (self.places, self.sites))
        sd = None if self.sd is None else self.sd[kept]
        call = None if self.call is None else self.call[kept]
        return type(self)(self.table, places, sites, self.time[kept], self.line[kept], sd, call)

    def named(self, k: int) -> str:
        site, place = self.sites.names[self.sites.index[k]], self.places.names[self.places.index[k]]
        return f"{quoted(site)} to {quoted(place)}"

    def refuse(self, k: int, cause: str) -> NoReturn:
        self.table.refuse(int(self.line[k]), f"{self.named(k)} {cause}")
