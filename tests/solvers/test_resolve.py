"""The multi-tree scheme, and separators that see continuous variables."""

import time
from dataclasses import dataclass, field, replace
from typing import ClassVar

import numpy as np
import pytest

from ruscp_bench import check_formulation, load_instance, solve
from ruscp_bench.formulations import Compact, Cuts, LogForm
from ruscp_bench.model import Clock, Effects, Model, Rows
from ruscp_bench.problem import Problem
from ruscp_bench.solvers import Controls, Gurobi, Highs, Outcome, Scip
from ruscp_bench.solvers.resolve import solve_until_accepted

CITY = {"instance": load_instance("city30"), "alpha": 0.95, "gamma": 2}
OPTIMUM = 1004


@dataclass(frozen=True)
class Watched:
    """A plug-in that asks for the scheme, keeps the models it gets, and lets the time run out to order."""

    name: ClassVar[str] = "watched"
    lazy: ClassVar[str] = "resolve"
    solves: int = 100
    models: list = field(default_factory=list)

    def version(self):
        return Highs().version()

    def solve(self, model, controls, clock):
        self.models.append(model)
        outcome = Highs(preset="branching").solve(model, controls, clock)
        if len(self.models) == self.solves:
            clock.limit = 0
        return outcome


def test_cuts_and_the_best_cover_pass_from_one_solve_to_the_next():
    """No model has a separator, each has the rows of the one before, and `solves` counts them."""
    solver = Watched()
    answer = solve(**CITY, solver=solver, formulation=Cuts("integer"))

    assert (answer.status, answer.objective, answer.solves) == ("optimal", OPTIMUM, len(solver.models))
    assert answer.cuts >= len(solver.models[-1].rows) - len(solver.models[0].rows) > 0
    for earlier, later in zip(solver.models, solver.models[1:], strict=False):
        assert later.separator is None
        assert later.rows.values[: len(earlier.rows.values)].tolist() == earlier.rows.values.tolist()
        assert earlier.start is None or later.objective(later.start) <= earlier.objective(earlier.start)
    assert solver.models[-1].start is not None


@pytest.mark.parametrize("solves", [1, 3])
def test_a_time_out_leaves_a_valid_bound_and_no_refused_solution(solves):
    """The last solve's own optimum is only a bound."""
    answer = solve(**CITY, solver=Watched(solves), formulation=Cuts("integer"))

    assert (answer.status, answer.solves) == ("time_limit", solves)
    assert 0 < answer.bound < OPTIMUM <= (answer.objective or np.inf)
    assert all((point.bound or 0) < OPTIMUM <= (point.objective or np.inf) for point in answer.trace)


def test_the_root_lp_is_separated_before_the_first_solve():
    """Otherwise `separate` would mean nothing here, and `atamturk_cuts` would be the compact model."""
    first = {}
    for where in ("integer", "root"):
        solve(**CITY, solver=(solver := Watched(1)), formulation=Cuts(where))
        first[where] = len(solver.models[0].rows)

    assert first["integer"] == CITY["instance"].n_rows < first["root"]


class Vague:
    """Refuses the empty set with a row that it does not break."""

    where = "integer"

    def reject(self, x):
        return Rows.empty() if x.any() else Rows.from_entries([0], [0], [1], [0])

    def propose(self):
        return np.zeros(2)


def test_a_cut_too_weak_to_notice_does_not_loop():
    """The point is then excluded on its own. A proposal is checked like any solution."""
    outcome = Highs().solve(Model(np.array([3.0, 2.0]), Rows.empty(), separator=Vague()), Controls(), Clock())

    assert (outcome.status, outcome.x.tolist(), outcome.solves) == ("optimal", [0, 1], 3)


def test_a_solver_that_ignores_the_cuts_is_named():
    """It would be called for ever."""

    class Deaf(Watched):
        def solve(self, model, controls, clock):
            return Outcome("optimal", np.zeros(model.n_binary), 0.0)

    model = Cuts("integer").build(Problem.of(load_instance("example")), Clock(), Effects())
    with pytest.raises(RuntimeError, match="watched returned a point that breaks a row"):
        solve_until_accepted(Deaf(), model, Controls(), Clock())


@dataclass(frozen=True)
class LazyLinks:
    """The compact model with ``zeta + eta >= d y`` left to a separator, which needs zeta and eta."""

    name: ClassVar[str] = "lazy_links"

    def prepare(self):
        pass

    def build(self, problem, clock, effects):
        model, n_rows = Compact().build(problem, clock, effects), LogForm.of(problem).n_rows
        links = model.rows.take(np.arange(n_rows, len(model.rows)))

        class Separator:
            where, sees_continuous = "tree", True

            def accepts(self, x):
                return not self.reject(x)

            def reject(self, x):
                return links.take(np.flatnonzero(links.slack(x) < -1e-5))

            tighten = reject

            def propose(self):
                return None

        return replace(model, rows=model.rows.take(np.arange(n_rows)), separator=Separator())


@pytest.mark.parametrize("solver", [Scip(), Scip(preset="branching"), Gurobi(), Highs()], ids=str)
def test_a_separator_can_ask_for_the_continuous_variables(solver):
    """Its rows over them decide which sets are covers."""
    assert check_formulation(LazyLinks(), solver=solver, problems=20)


@pytest.mark.parametrize("solver", [Scip(), Gurobi(), Highs()], ids=lambda solver: solver.name)
def test_other_separators_see_the_binary_variables_only(solver):
    """As released, also in a model that has continuous ones."""
    model, lengths = Compact().build(Problem.of(load_instance("example")), Clock(), Effects()), set()

    class Measuring:
        where = "tree"

        def accepts(self, x):
            return not self.reject(x)

        def reject(self, x):
            lengths.add(len(x))
            return Rows.empty()

        tighten = reject

        def propose(self):
            return None

    assert solver.solve(replace(model, separator=Measuring()), Controls(), Clock()).status == "optimal"
    assert lengths == {model.n_binary} != {model.n_variables}


def test_the_root_rounds_leave_time_for_the_solver():
    """A separator that would use up any limit gets half of it."""
    model = Cuts().build(Problem.of(CITY["instance"], 0.95, 2), Clock(), Effects())
    clock, solver = Clock(3.0), Watched(1)

    class Slow:
        where, reject, propose = "root", model.separator.reject, model.separator.propose

        def tighten(self, x):
            time.sleep(0.8)
            return model.separator.tighten(x).take(np.array([0]))

    assert solve_until_accepted(solver, replace(model, separator=Slow()), Controls(), clock).solves == 1


def test_continuous_values_are_found_inside_a_highs_with_threads():
    """The two instances of HiGHS share one scheduler."""
    answer = solve(load_instance("example"), alpha=0.98, solver="highs", formulation=LazyLinks(), threads=2)

    assert (answer.status, answer.columns) == ("optimal", ("1", "2"))


@pytest.mark.parametrize("solver", [Scip(), Highs()], ids=lambda solver: solver.name)
@pytest.mark.parametrize("start", [[0, 0, 0], [0, 0, 1]], ids=["breaks a stated row", "breaks a lazy row"])
def test_a_start_that_is_no_cover_is_never_the_answer(solver, start):
    """It is cheaper than the optimum."""
    model = Cuts().build(Problem.of(load_instance("example"), 0.98, 1), Clock(), Effects())

    outcome = solve_until_accepted(solver, replace(model, start=np.array(start, float)), Controls(), Clock())

    assert (outcome.status, outcome.x.round().tolist()) == ("optimal", [1, 1, 0])
