"""Atamtürk's chain inequalities. The most violated one of a row is a longest path through its links."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from ruscp_bench.formulations.compiled import compiled
from ruscp_bench.formulations.separation.links import Links
from ruscp_bench.model import Rows
from ruscp_bench.model.model import Where
from ruscp_bench.model.rows import rounded_up
from ruscp_bench.problem.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class ChainSeparator:
    """Every integer solution of the compact model meets all chains, so it only cuts fractional points."""

    sees_continuous: ClassVar[bool] = True
    user_cuts: ClassVar[bool] = True
    links: Links
    where: Where
    min_violation: float

    def accepts(self, x: Floats) -> bool:
        return True

    def reject(self, x: Floats) -> Rows:
        return Rows.empty()

    def tighten(self, x: Floats) -> Rows:
        return chain_cuts(self._relaxed, x, self.min_violation)

    @cached_property
    def _relaxed(self) -> Links:
        """The links as the solver has them, since a user cut must remove none of its integer solutions."""
        return self.links._replace(deviation=-rounded_up(-self.links.deviation))

    def violated(self, x: Floats) -> Rows:
        return chain_cuts(self.links, x, 5e-7)

    def propose(self) -> Floats | None:
        return None


def chain_cuts(links: Links, x: Floats, min_violation: float) -> Rows:
    """The most violated chain of each row that `x` breaks by more than `min_violation`."""
    if len(x) <= links.eta.max(initial=-1):
        raise ValueError("atamturk_cuts needs a solver that shows its separator the continuous variables")
    # A link with y = 0 adds nothing to a chain, and at an LP point most links are such.
    support = np.flatnonzero(x[links.y] > 0)
    y, zeta, eta = links.y[support], links.zeta[support], links.eta[support]
    starts = np.append(np.flatnonzero(np.diff(eta, prepend=-1)), len(eta))
    step, scratch = np.zeros(len(y)), (np.empty(len(y)), np.full(len(y), -1))
    _longest_paths(starts, links.deviation[support], x[y], x[zeta], x[eta] + min_violation, step, *scratch)
    used = np.flatnonzero(step > 0)
    etas, row = np.unique(eta[used], return_inverse=True)
    return Rows.from_entries(
        np.concatenate((np.arange(len(etas)), row, row)),
        np.concatenate((etas, zeta[used], y[used])),
        np.concatenate((np.ones(len(etas) + len(used)), -step[used])),
        np.zeros(len(etas)),
    )


@compiled
def _longest_paths(
    starts: Ints,
    d: Floats,
    y: Floats,
    zeta: Floats,
    allowed: Floats,
    step: Floats,
    length: Floats,
    previous: Ints,
) -> None:
    """Where a row's longest path is longer than allowed, give each link on it its `step` in d."""
    for row in range(len(starts) - 1):
        last = starts[row]
        for j in range(starts[row], starts[row + 1]):
            length[j] = d[j] * y[j] - zeta[j]
            for h in range(starts[row], j):
                through = length[h] + (d[j] - d[h]) * y[j] - zeta[j]
                if d[h] < d[j] and through > length[j]:
                    length[j], previous[j] = through, h
            if length[j] > length[last]:
                last = j
        if length[last] > allowed[last]:
            while last >= 0:
                step[last] = d[last] - (d[previous[last]] if previous[last] >= 0 else 0.0)
                last = previous[last]
