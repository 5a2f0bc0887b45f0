"""Random cities in the geometry of Figure 1 of Degel and Lutter."""

from dataclasses import dataclass, replace

import numpy as np

from ruscp_bench.problem import InputError, Instance, Problem
from ruscp_bench.problem.arrays import Bools, Floats
from ruscp_bench.problem.coverage import coverage
from ruscp_bench.problem.parameters import check_integer, check_number
from ruscp_bench.problem.problem import check_requirement
from ruscp_bench.sources.limits import MAX_LABELS, MAX_PAIRS
from ruscp_bench.sources.tables.instance_table import with_every_label_listed
from ruscp_bench.sources.travel.coordinates import Coordinates, Points
from ruscp_bench.sources.travel.models import Zones

_ROUNDS = 200
#: Places whose pairs are drawn together. Small batches sort faster, and the city does not depend on them.
_BATCH = 2000


@dataclass(frozen=True)
class RandomCity:
    """The recipe of a city on the unit square. The same recipe always gives the same city.

    Parameters
    ----------
    places, sites, seed
        The numbers of rows and columns, and the seed of every draw.
    certain, reach, p_edge
        p follows the `Zones` model with these.
    spread_min, spread_max, cost_min, cost_max
        The ranges of each pair's deviation, as a multiple of its p, and of the integer costs.
    alpha, gamma
        The city is feasible up to these: a place that all sites together cannot cover is moved.
    """

    places: int = 100
    sites: int = 60
    seed: int = 0
    certain: float = 0.06
    reach: float = 0.25
    p_edge: float = 0.5
    spread_min: float = 0.2
    spread_max: float = 0.8
    cost_min: int = 50
    cost_max: int = 100
    alpha: float = 0.99
    gamma: int = 3

    def __post_init__(self) -> None:
        check_integer("places", self.places, 1, MAX_LABELS)
        check_integer("sites", self.sites, 1, MAX_LABELS)
        check_integer("seed", self.seed, 0, 2**63 - 1)
        check_number("reach", self.reach, 0, 2)
        check_number("spread_min", self.spread_min, 0)
        check_number("spread_max", self.spread_max, self.spread_min)
        check_integer("cost_min", self.cost_min, 0, 10**12)
        check_integer("cost_max", self.cost_max, self.cost_min, 10**12)
        check_requirement(self.alpha, self.gamma)
        if self.places * self.sites * min(np.pi * self.reach**2, 1) > MAX_PAIRS:
            raise InputError(f"the city would pass the limit of {MAX_PAIRS:,} pairs; lower reach")

    def instance(self, name: str = "city") -> Instance:
        """The city, under this `name`."""
        return self._draw(name)[0]

    def with_coordinates(self, name: str = "city") -> tuple[Instance, Coordinates]:
        """The city, under this `name`, and where its places and sites lie."""
        city, places, sites = self._draw(name)
        return city, Coordinates(_labelled(places), _labelled(sites))

    def _draw(self, name: str) -> tuple[Instance, Floats, Floats]:
        rng = np.random.default_rng(self.seed)
        sites, places = rng.random((self.sites, 2)).round(6), np.empty((self.places, 2))
        cost = rng.integers(self.cost_min, self.cost_max, self.sites, endpoint=True)
        unplaced, kept, placed = np.arange(self.places), [], np.zeros(self.places, dtype=np.bool_)
        for _ in range(_ROUNDS):
            places[unplaced] = rng.random((len(unplaced), 2)).round(6)
            for batch in np.array_split(unplaced, 1 + len(unplaced) // max(_BATCH, self.sites)):
                trial = self._pairs(places[batch], sites, rng)
                placed[batch] = good = self._coverable(trial)
                parts = batch[trial.row], trial.column, trial.p, trial.deviation
                kept.append([part[good[trial.row]] for part in parts])
            if not len(unplaced := np.flatnonzero(~placed)):
                row, column, p, deviation = (np.concatenate(part) for part in zip(*kept, strict=True))
                del kept
                labels = range(1, self.sites + 1)
                city = Instance.from_pairs(row, column, p, deviation, cost=cost, columns=labels, name=name)
                return with_every_label_listed(city), places, sites
        raise InputError(
            f"{self.sites} sites with reach={self.reach:g} cover too little of the square at "
            f"alpha={self.alpha:g} and gamma={self.gamma}; raise sites or reach, or lower alpha or gamma"
        )

    def _coverable(self, trial: Instance) -> Bools:
        return coverage(Problem.of(trial, self.alpha, self.gamma), np.ones(self.sites, bool)).covered

    def _pairs(self, places: Floats, sites: Floats, rng: np.random.Generator) -> Instance:
        from scipy.spatial import KDTree

        near = KDTree(places).sparse_distance_matrix(KDTree(sites), self.reach, output_type="ndarray")
        p = Zones(self.certain, self.reach, self.p_edge).nominal(near["v"]).round(4)
        rows, columns = range(len(places)), range(len(sites))
        pairs = Instance.from_pairs(near["i"], near["j"], p, rows=rows, columns=columns)
        spread = rng.uniform(self.spread_min, self.spread_max, pairs.n_pairs)
        return replace(pairs, deviation=np.minimum(spread * pairs.p, 1 - pairs.p).round(4))


def _labelled(points: Floats) -> Points:
    return {str(k): (x, y) for k, (x, y) in enumerate(points.tolist(), 1)}
