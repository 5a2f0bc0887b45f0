"""Random covers in the manner of OR-Library's."""

from dataclasses import dataclass

import numpy as np

from ruscp_bench.problem import InputError, Instance
from ruscp_bench.problem.parameters import check_integer, check_number
from ruscp_bench.sources.limits import MAX_LABELS, MAX_PAIRS
from ruscp_bench.sources.uncertainty import Uniform


@dataclass(frozen=True)
class RandomCover:
    """The recipe of a random cover. The same recipe always gives the same instance.

    Parameters
    ----------
    rows, columns, density
        Every row lists ``density * columns`` columns, and every column is listed.
    seed
        The seed of every draw.
    p_min, p_max, deviation_min, deviation_max, cost_min, cost_max
        The ranges on which p, deviation and the integer costs are uniform.
    """

    rows: int = 200
    columns: int = 1000
    density: float = 0.02
    seed: int = 0
    p_min: float = 0.0
    p_max: float = 0.2
    deviation_min: float = 0.0
    deviation_max: float = 0.1
    cost_min: int = 1
    cost_max: int = 100

    def __post_init__(self) -> None:
        check_integer("rows", self.rows, 1, MAX_LABELS)
        check_integer("columns", self.columns, 1, MAX_LABELS)
        check_number("density", self.density, 0, 1)
        check_integer("seed", self.seed, 0, 2**63 - 1)
        check_integer("cost_min", self.cost_min, 0, 10**12)
        check_integer("cost_max", self.cost_max, self.cost_min, 10**12)
        if not self.columns <= (pairs := self.rows * self._width) <= MAX_PAIRS:
            raise InputError(
                f"density={self.density:g} gives {pairs:,} pairs; there must be at least one for each of "
                f"the {self.columns:,} columns, and at most {MAX_PAIRS:,}"
            )

    def instance(self, name: str = "cover") -> Instance:
        uniform = Uniform(self.seed, self.p_min, self.p_max, self.deviation_min, self.deviation_max)
        # A stream apart from that of the probabilities, which would otherwise follow the costs.
        rng = np.random.default_rng([1, self.seed, 1])
        cost = rng.integers(self.cost_min, self.cost_max, self.columns, endpoint=True)
        dealt, listed = rng.permutation(self.columns), []
        for i in range(self.rows):
            own = dealt[i :: self.rows]
            drawn = rng.choice(self.columns, self._width, replace=False)
            listed.append(np.append(own, drawn[~np.isin(drawn, own)])[: self._width])
        row = np.repeat(np.arange(self.rows), self._width)
        return uniform.apply(Instance.from_pairs(row, np.concatenate(listed), 0.0, cost=cost, name=name))

    @property
    def _width(self) -> int:
        return round(self.density * self.columns)
