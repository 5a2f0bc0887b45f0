"""What the ingredients of a formulation did."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field


@dataclass
class Effects:
    """Filled in while a formulation builds and separates. Each field is a column of the runs table.

    Attributes
    ----------
    coefficients_clipped, columns_fixed, repairs
        Tightened coefficients, variables fixed by reduced cost, and better covers found in the tree.
    cuts_oracle, cuts_near_miss, cuts_counting, cuts_submodular, cuts_hull
        Cuts by kind: oracle, near-miss, cardinality, submodular and Fenchel cuts.
    start_objective, presearch_bound
        The cost of the start, and the bound before the solver is called.
    lp_seconds, separation_seconds, heuristic_seconds, reduction_seconds
        Time by task. In every field, None means that the ingredient was not used.
    statistics
        A plug-in's own counts and times, by the names that it gave to `add` or `timing`.
    rows_robust
        The rows that still need the oracle or a dual block after the presolve.
    """

    coefficients_clipped: int | None = None
    cuts_oracle: int | None = None
    cuts_near_miss: int | None = None
    cuts_counting: int | None = None
    cuts_submodular: int | None = None
    cuts_hull: int | None = None
    columns_fixed: int | None = None
    repairs: int | None = None
    start_objective: float | None = None
    presearch_bound: float | None = None
    lp_seconds: float | None = None
    separation_seconds: float | None = None
    heuristic_seconds: float | None = None
    reduction_seconds: float | None = None
    statistics: dict[str, float] = field(default_factory=dict)
    rows_robust: int | None = None

    def add(self, name: str, amount: float) -> None:
        """Add to a count or a time. A name that is not a field goes into `statistics`."""
        values = vars(self) if name in vars(self) and name != "statistics" else self.statistics
        values[name] = (values.get(name) or 0) + amount

    @contextmanager
    def timing(self, name: str) -> Iterator[None]:
        """Add the time of a block."""
        start = time.perf_counter()
        yield
        self.add(name, time.perf_counter() - start)
