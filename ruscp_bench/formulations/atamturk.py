"""Atamtürk's two strengthenings of the compact model (Strong formulations of robust mixed 0-1 programming).

Both replace ``zeta[j] + eta >= d[j] y[j]`` by the convex hull of its integer points. With a row's nonzeros
in the order of rising d, that hull has one inequality for each chain ``j1 < j2 < ...``, with ``d[j0] = 0``:

    eta + sum_t zeta[jt] >= sum_t (d[jt] - d[j(t-1)]) y[jt]
"""

from dataclasses import dataclass, replace
from typing import ClassVar, Literal

import numpy as np

from ruscp_bench.formulations.compact import compact_model
from ruscp_bench.formulations.formulation import ModelTooLarge
from ruscp_bench.formulations.log_form import LogForm
from ruscp_bench.formulations.separation.links import Links
from ruscp_bench.model import Clock, Effects, Model, Rows
from ruscp_bench.problem import Instance, Problem
from ruscp_bench.problem.arrays import Floats, Ints
from ruscp_bench.problem.parameters import check_choice, check_integer, check_number


@dataclass(frozen=True)
class AtamturkExtended:
    """All chain inequalities at once, as the dual of a longest path. Its size is quadratic in a row's length.

    Parameters
    ----------
    max_nonzeros
        A larger model is refused before it is built.
    """

    name: ClassVar[str] = "atamturk_extended"
    supports_budget: ClassVar[bool] = True
    max_nonzeros: int = 10_000_000

    def __post_init__(self) -> None:
        check_integer("formulation.max_nonzeros", self.max_nonzeros, 1)

    def prepare(self) -> None:
        """Nothing is compiled."""

    def build(self, problem: Problem, clock: Clock, effects: Effects) -> Model:
        form = LogForm.of(problem)
        compact = compact_model(form, problem.instance.cost)
        covering, links = compact.rows.take(np.arange(form.n_rows)), Links.of(compact, form.n_rows)
        first, smaller = _predecessors(links)
        n, arcs = len(links.y), int(smaller.sum())
        if (nonzeros := len(covering.values) + 5 * n + 4 * arcs) > self.max_nonzeros:
            raise ModelTooLarge(
                f"{self.name} would have {form.n_rows + 2 * n + arcs:,} constraints and {nonzeros:,} "
                f"nonzeros, above formulation.max_nonzeros={self.max_nonzeros}. Use atamturk_cuts, which has "
                "the same LP bound, or raise that limit."
            )
        y, zeta, eta, d = links.y, links.zeta, links.eta, links.deviation
        mu = compact.n_variables + np.arange(n)
        j = np.repeat(np.arange(n), smaller)
        h = first[j] + np.arange(arcs) - np.repeat(np.cumsum(smaller) - smaller, smaller)
        rows = [
            covering,
            _nonnegative((zeta, 1), (mu, 1), (y, -d)),
            _nonnegative((zeta[j], 1), (mu[j], 1), (mu[h], -1), (y[j], d[h] - d[j])),
            _nonnegative((eta, 1), (mu, -1)),
        ]
        return replace(compact, rows=Rows.stack(rows), n_continuous=compact.n_continuous + n)


@dataclass(frozen=True)
class AtamturkCuts:
    """The compact model, with each row's most violated chain inequality added as a user cut.

    Parameters
    ----------
    separate
        Where chains are separated: at the `root`, or also in the `tree`.
    min_violation
        The least violation, as a share of the row's right-hand side, for which a point gets a cut.
    """

    name: ClassVar[str] = "atamturk_cuts"
    supports_budget: ClassVar[bool] = True
    separate: Literal["root", "tree"] = "tree"
    min_violation: float = 1e-4

    def __post_init__(self) -> None:
        check_choice("formulation.separate", self.separate, ("root", "tree"))
        # Below the solver's tolerance, the same cut would be found for ever.
        check_number("formulation.min_violation", self.min_violation, 1e-5, 1)

    def prepare(self) -> None:
        toy = self.build(Problem.of(Instance.from_matrices([[0.01]], 0.01)), Clock(), Effects())
        assert toy.separator is not None
        toy.separator.tighten(np.zeros(toy.n_variables))

    def build(self, problem: Problem, clock: Clock, effects: Effects) -> Model:
        from ruscp_bench.formulations.separation.chains import ChainSeparator

        form = LogForm.of(problem)
        compact = compact_model(form, problem.instance.cost)
        links = Links.of(compact, form.n_rows)
        return replace(compact, separator=ChainSeparator(links, self.separate, self.min_violation))


def _predecessors(links: Links) -> tuple[Ints, Ints]:
    """For each link, the first link of its row and how many from there have a smaller deviation.

    A step between equal deviations adds nothing to a chain, so it needs no constraint.
    """
    first = np.searchsorted(links.eta, links.eta)
    position = np.arange(len(first))
    rises = (position == first) | (np.diff(links.deviation, prepend=0) > 0)
    return first, np.maximum.accumulate(position * rises) - first


def _nonnegative(*terms: tuple[Ints, Floats | float]) -> Rows:
    """A row ``sum of coefficient * variable >= 0`` for each position in the terms' arrays."""
    count = len(terms[0][0])
    variables = np.column_stack([variable for variable, _ in terms]).ravel()
    values = np.column_stack([np.broadcast_to(value, count) for _, value in terms]).ravel().astype(np.float64)
    return Rows(len(terms) * np.arange(count + 1), variables, values, np.zeros(count))
