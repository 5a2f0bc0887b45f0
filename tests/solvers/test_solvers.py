"""What every solver must do alike."""

import os
import re
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import psutil
import pytest

from ruscp_bench import Instance, load_instance, load_runs, solve
from ruscp_bench.formulations import Compact, Cuts, CutsStrong, LogForm
from ruscp_bench.formulations.compact import compact_point
from ruscp_bench.model import Clock, Effects, Model, Rows
from ruscp_bench.problem import Problem
from ruscp_bench.runs.method import run_method
from ruscp_bench.runs.settings import Settings
from ruscp_bench.solvers import Controls, Gurobi, Highs, Scip, SolverUnavailable
from ruscp_bench.sources import RandomCity
from tests.enumeration import optimum, random_problem

each_solver = pytest.mark.parametrize("solver", [Scip(), Gurobi(), Highs()], ids=lambda solver: solver.name)


class Failing:
    """A separator that raises in some of its methods."""

    def __init__(self, inner, methods):
        self.inner, self.methods = inner, methods

    def __getattr__(self, name):
        return (lambda *_: 1 / 0) if name in self.methods else getattr(self.inner, name)


class AtMostOne:
    """A lazy row with negative coefficients that has nothing to do with covering."""

    where = "integer"
    row = Rows.from_entries([0, 0, 0], [0, 1, 2], [-1, -1, -1], [-1])

    def accepts(self, x):
        return x.sum() < 1.5

    def reject(self, x):
        return Rows.empty() if self.accepts(x) else self.row

    def propose(self):
        return None


@each_solver
@pytest.mark.parametrize("methods", [("accepts", "reject"), ("tighten",), ("propose",)], ids=str)
def test_an_exception_in_a_callback_fails_the_run(solver, methods):
    """Gurobi would swallow it and accept the candidate."""
    model = Cuts().build(Problem.of(load_instance("city60"), 0.95, 2), Clock(), Effects())
    with pytest.raises(ZeroDivisionError):
        solver.solve(replace(model, separator=Failing(model.separator, methods)), Controls(), Clock())


@each_solver
def test_presolving_respects_rows_that_it_cannot_see(solver):
    """With no stated row, only the locks keep it from setting every variable to 1."""
    model = Model(np.array([-1.0, -3.0, -2.0]), Rows.empty(), separator=AtMostOne())
    outcome = solver.solve(model, Controls(), Clock())
    assert (outcome.status, outcome.x.round().tolist()) == ("optimal", [0, 1, 0])


def test_scip_enforces_without_an_lp():
    """Pseudo solutions go through the handler too."""
    answer = solve(
        load_instance("example"), alpha=0.98, formulation="cuts", solver=Scip({"lp/solvefreq": -1})
    )
    assert answer.columns == ("1", "2")


@each_solver
def test_an_interrupt_keeps_the_best_solution_and_an_honest_bound(solver):
    """SCIP announces the incumbent's value as its bound for a moment when it stops inside the root."""
    problem, sent = Problem.of(load_instance("city100"), 0.95, 2), []

    def interrupt_once(point):
        if not sent and point.objective is not None and (point.bound or 0) > 1000:
            sent.append(point)
            os.kill(os.getpid(), signal.SIGINT)

    answer = run_method(problem, Settings(solver, Cuts()), on_point=interrupt_once)
    assert (answer.status, answer.verified) == ("interrupted", True)
    assert max(answer.bound, *(point.bound or 0 for point in answer.trace)) <= 1465 <= answer.objective


def test_a_time_limit_at_any_moment_leaves_an_honest_bound():
    """Wherever in SCIP's root the limit falls, no bound passes the optimum of 1465."""
    city = load_instance("city100")
    for limit in np.linspace(0.005, 0.2, 14):
        answer = solve(city, alpha=0.95, gamma=2, formulation=CutsStrong(effort=0), time_limit=limit)
        assert answer.status == "time_limit"
        assert max(answer.bound, *(point.bound or 0 for point in answer.trace)) < 1465


@each_solver
def test_the_gap_limit_means_the_same_on_each(solver):
    """The solvers define the gap differently."""
    answer = solve(load_instance("city100"), alpha=0.95, gamma=2, solver=solver, gap_limit=0.12)
    assert answer.status == "optimal"
    assert 0 < answer.gap == (answer.objective - answer.bound) / answer.objective <= 0.12


@pytest.mark.parametrize(
    "solver", [Scip({"limits/totalnodes": 1}), Gurobi({"NodeLimit": 1}), Highs({"mip_max_nodes": 1})], ids=str
)
def test_raw_parameters_reach_the_solver_and_the_log_is_kept(solver, tmp_path, capfd):
    """And nothing is printed."""
    log = tmp_path / "solver.log"
    answer = solve(load_instance("city100"), alpha=0.95, gamma=2, solver=solver, log_file=log)
    assert (answer.status, answer.nodes) == ("time_limit", 1)
    assert re.search("(node|solution) limit", log.read_text().lower())
    assert "solver.params" in answer.message
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    "solver",
    [
        *(
            Scip({name: value})
            for name, value in [("no/such", 1), ("limits/nodes", 1.5), ("limits/gap", "x")]
        ),
        *(Gurobi({name: value}) for name, value in [("NoSuch", 1), ("MIPFocus", 9), ("MIPFocus", "x")]),
        *(Highs({name: value}) for name, value in [("no_such", 1), ("mip_max_nodes", 1.5), ("presolve", [])]),
        Gurobi({"WLSSecret": "would be stored"}),
    ],
    ids=str,
)
def test_a_bad_raw_parameter_is_named(solver):
    """Before any run starts."""
    with pytest.raises(SolverUnavailable, match=next(iter(solver.params))):
        solver.version()


def test_beyond_the_free_licence():
    """The size limit is a status with advice."""
    answer = solve(Instance.from_matrices(np.full((1, 2001), 0.01)), solver="gurobi", formulation="compact")
    if answer.status == "optimal":
        pytest.skip("this Gurobi licence has no size limit")
    assert answer.status == "size_limit"
    assert "2,001 variables" in answer.message
    assert "solver=scip" in answer.message


@pytest.mark.parametrize(
    ("fault", "advice"),
    [
        ("sys.modules['gurobipy'] = None", "pip install gurobipy"),
        ("os.environ['GRB_LICENSE_FILE'] = sys.argv[1]", "no usable licence"),
    ],
    ids=["missing", "unlicensed"],
)
def test_everything_else_works_without_gurobi(fault, advice, tmp_path):
    """And asking for it gives advice."""
    licence = tmp_path / "gurobi.lic"
    licence.write_text("TYPE=NODE\nKEY=none\n")
    program = f"""
import os, sys
{fault}
from ruscp_bench import load_instance, solve
print(solve(load_instance("example"), formulation="compact").status)
solve(load_instance("example"), formulation="compact", solver="gurobi")
"""
    result = subprocess.run([sys.executable, "-c", program, licence], capture_output=True, text=True)
    assert result.stdout == "optimal\n"
    assert advice in result.stderr.splitlines()[-1]


@pytest.mark.parametrize(
    "solver",
    [
        *(Scip({name: 0.05}) for name in ("limits/gap", "limits/absgap")),
        *(Gurobi({name: 0.05}) for name in ("MIPGap", "mip_gap", "MIPGapAbs")),
        *(Highs({name: 0.05}) for name in ("mip_rel_gap", "mip_abs_gap")),
    ],
    ids=lambda solver: f"{solver.name}-{next(iter(solver.params))}",
)
def test_a_raw_gap_is_refused_with_a_pointer(solver):
    """It would make a good cover invalid. A gap of 0 changes nothing, and passes."""
    with pytest.raises(SolverUnavailable, match="Use gap_limit"):
        solver.version()
    assert replace(solver, params=dict.fromkeys(solver.params, 0)).version()


@pytest.mark.parametrize("formulation", ["cuts", "compact", "cuts_strong"])
@pytest.mark.parametrize(("kind", "name"), [(Gurobi, "Cutoff"), (Highs, "objective_bound")])
def test_a_cutoff_proves_no_more_than_itself(kind, name, formulation):
    """Below the optimum it is a bound, never an error or infeasibility; above, the optimum is found."""
    problem = random_problem(5)
    best = optimum(problem)
    below, above = (
        solve(problem.instance, solver=kind({name: cutoff}), formulation=formulation)
        for cutoff in (best - 1.5, best + 1.5)
    )
    assert (above.status, above.objective) == ("optimal", best)
    assert (below.status, "cutoff" in below.message) == ("time_limit", True)
    assert best - 1.5 <= below.bound <= best


def test_every_documented_status_is_mapped():
    """A new status in a new release of a solver shows here."""
    import highspy
    import pyscipopt
    from gurobipy import GRB

    from ruscp_bench.solvers.gurobi.solve import STATUS as ON_GUROBI
    from ruscp_bench.solvers.highs.solve import STATUS as ON_HIGHS
    from ruscp_bench.solvers.scip.solve import STATUS as ON_SCIP

    assert {getattr(GRB.Status, name) for name in dir(GRB.Status) if name.isupper()} <= set(ON_GUROBI)
    assert set(highspy.HighsModelStatus.__members__) <= set(ON_HIGHS)
    names = {name.lower() for name in dir(pyscipopt.SCIP_STATUS) if name.isupper()}
    assert names <= set(ON_SCIP)


@each_solver
def test_the_preset_is_what_hints_switches_on(solver):
    """Either way of asking gives the same search, and the two presets give different ones."""
    city = RandomCity(12, 22, 1, reach=0.45).instance()

    def search(hints, preset):
        method = {
            "formulation": CutsStrong(hints=hints, hull=False),
            "solver": replace(solver, preset=preset),
        }
        answer = solve(city, alpha=0.95, gamma=2, **method)
        return answer.solver_preset, answer.nodes, answer.lp_iterations

    branching, default = search(True, "auto"), search(False, "auto")
    assert (branching, default) == (search(False, "branching"), search(True, "default"))
    assert (branching[0], default[0]) == ("branching", "default")
    assert branching[1:] != default[1:]


def test_the_defaults_keep_the_hashes_of_release_0_1():
    """Otherwise no stored run would pair with a new one. Each other choice is another setting."""
    stored = load_runs(Path(__file__).parents[1] / "data" / "results_v1")
    run = stored[(stored["solver"] == "scip") & (stored["formulation"] == "compact")].iloc[0]
    limit = None if np.isnan(run["time_limit"]) else run["time_limit"]
    same, *others = (
        Settings(solver, Compact(), int(run["seed"]), limit)
        for solver in (Scip(), Scip(lazy="resolve"), Scip(preset="branching"))
    )
    assert (same.content_hash, same.solver_options) == (run["settings_hash"], run["solver_options"])
    assert [other.solver_options for other in others] == ['{"lazy": "resolve"}', '{"preset": "branching"}']


@pytest.mark.parametrize(
    ("kind", "key", "value"), [(Scip, "lazy", "tree"), (Gurobi, "preset", None), (Highs, "lazy", "callback")]
)
def test_a_bad_scheme_or_preset_is_named(kind, key, value):
    """HiGHS would accept a lazy callback and never call it."""
    with pytest.raises(SolverUnavailable, match=f"solver.{key} must be"):
        kind(**{key: value})


def test_highs_obeys_seed_and_threads_and_leaves_no_thread():
    """A thread that is left would hang the next forked run."""
    model = Compact().build(Problem.of(RandomCity(8, 14, reach=0.6).instance(), 0.95, 2), Clock(), Effects())
    before, during = psutil.Process().num_threads(), []
    clock = Clock(on_point=lambda _: during.append(psutil.Process().num_threads()))

    assert Highs().solve(model, Controls(threads=3), clock).status == "optimal"
    assert (max(during), psutil.Process().num_threads()) == (before + 2, before)
    assert len({Highs().solve(model, Controls(seed), Clock()).lp_iterations for seed in range(3)}) > 1


@each_solver
def test_the_start_is_the_first_solution(solver):
    """Stopped at once, the solver returns it, though no heuristic would choose every column."""
    problem = Problem.of(load_instance("city30"), 0.95, 2)
    model = Compact().build(problem, Clock(), Effects())
    start = compact_point(LogForm.of(problem), np.ones(model.n_binary, bool))
    name = {"scip": "limits/solutions", "gurobi": "SolutionLimit", "highs": "mip_max_nodes"}[solver.name]
    limited = replace(solver, params={name: 0 if solver.name == "highs" else 1})

    assert limited.solve(replace(model, start=start), Controls(), Clock()).x.round().all()


@pytest.mark.parametrize("name", ["user_objective_scale", "user_bound_scale"])
def test_a_raw_scale_is_refused(name):
    """HiGHS would report bounds above the optimum while it runs."""
    with pytest.raises(SolverUnavailable, match=f"{name}=3 would put the trace"):
        Highs({name: 3}).version()
    assert Highs({name: 0}).version()


@pytest.mark.parametrize("solver", [Gurobi({"ObjScale": 0.125}), Scip({"misc/scaleobj": False})], ids=str)
def test_the_other_solvers_scales_leave_the_bounds_true(solver):
    """So they are accepted."""
    answer = solve(RandomCity(12, 25, reach=0.45).instance(), solver=solver, formulation="compact")
    assert 0.8 * answer.objective < answer.root_bound <= answer.objective


@pytest.mark.parametrize(
    "solver",
    [
        Scip({"numerics/feastol": 1e-4}),
        Gurobi({"IntFeasTol": 1e-4}),
        Highs({"mip_feasibility_tolerance": 1e-4}),
    ],
    ids=lambda solver: solver.name,
)
def test_a_loose_tolerance_gets_a_warning(solver):
    """The rounded coefficients no longer protect the optimum."""
    with pytest.warns(UserWarning, match="may discard the optimum"):
        solver.version()


def test_the_rule_and_the_form_of_cuts_can_be_switched_alone():
    """Each changes the search and not the answer, and naming what the preset implies changes nothing."""
    city = RandomCity(12, 22, 1, reach=0.45).instance()

    def search(**options):
        answer = solve(
            city, alpha=0.95, gamma=2, formulation="cuts", solver=Scip(preset="branching", **options)
        )
        return answer.objective, answer.nodes, answer.lp_iterations

    searches = {search(), search(branching="scip"), search(cuts_as="constraints")}
    assert (len(searches), len({objective for objective, *_ in searches})) == (3, 1)
    assert search(branching="stiffness", cuts_as="rows") == search()
