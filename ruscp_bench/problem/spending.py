"""A budget, and the exact sum of costs that is held against it."""

from dataclasses import dataclass
from fractions import Fraction

from ruscp_bench.problem.arrays import Bools, Floats, Ints


def exact_sum(costs: Floats) -> Fraction:
    """The sum of the decimals that were typed, so that 0.1 and 0.2 fit a budget of 0.3."""
    return sum(map(Fraction, map(repr, costs[costs > 0].tolist())), Fraction())


def within_budget(costs: Floats, budget: float) -> bool:
    return exact_sum(costs) <= Fraction(repr(budget))


@dataclass(frozen=True, eq=False)
class Spending:
    """The budget in the problem that a method sees, whose objective is the weight left uncovered.

    Attributes
    ----------
    budget, cost
        The most that may be spent, and what each column spends.
    excuse
        Marks the columns that are no sites: choosing one leaves its row uncovered, for the row's weight.
    """

    budget: float
    cost: Floats
    excuse: Bools

    def allows(self, chosen: Bools) -> bool:
        return within_budget(self.cost[chosen], self.budget)

    def take(self, columns: Ints | Bools) -> "Spending":
        """The budget over these columns."""
        return Spending(self.budget, self.cost[columns], self.excuse[columns])
