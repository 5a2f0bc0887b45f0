"""Gurobi's licence and its surroundings."""

import time
from pathlib import Path

import gurobipy as gp
import pytest

from ruscp_bench import load_instance, record, solve
from ruscp_bench.formulations import Cuts
from ruscp_bench.solvers import Gurobi
from ruscp_bench.solvers.gurobi import solve as adapter
from ruscp_bench.solvers.gurobi.environment import new_model


def search():
    answer = solve(load_instance("city30"), alpha=0.95, gamma=2, solver="gurobi", formulation="cuts")
    return answer.status, answer.nodes, answer.lp_iterations, answer.work


def test_a_gurobi_env_keeps_its_licence_settings_only(tmp_path, monkeypatch, capfd):
    """Its other lines would change the search and leave no trace in the results."""
    monkeypatch.chdir(tmp_path)
    plain = search()
    Path("gurobi.env").write_text(
        "# mine\nPresolve 0\nCuts 0\nThreadLimit 1\nMemLimit 1e-6\nServerTimeout 7\n"
    )

    with pytest.warns(UserWarning, match="sets Presolve, Cuts, ThreadLimit, MemLimit, but only"):
        assert search() == plain
    with new_model() as grb:
        assert (grb.Params.ServerTimeout, grb.Params.ThreadLimit) == (7, 0)
    assert capfd.readouterr() == ("", "")


@pytest.fixture
def licences(tmp_path, monkeypatch):
    """A licence that takes a long time by the run's clock, and the count of those taken by any process."""
    log, real, now, delay = tmp_path / "licences", gp.Env, time.perf_counter, [0.0]
    log.touch()

    def slow(**options):
        delay[0] += 1000
        log.write_text(log.read_text() + "x")
        return real(**options)

    monkeypatch.setattr(gp, "Env", slow)
    monkeypatch.setattr(time, "perf_counter", lambda: now() + delay[0])
    return lambda: len(log.read_text())


def test_the_licence_is_taken_once_and_off_the_clock(licences):
    """However many solves the run has."""
    answer = solve(load_instance("city30"), solver=Gurobi(lazy="resolve"), formulation=Cuts("integer"))

    assert (answer.solves > 1, licences()) == (True, 1)
    assert answer.total_seconds < 1000


def test_a_stored_run_takes_one_licence_in_its_own_process(licences, tmp_path):
    """Once the settings have been checked, the parent needs none, and so holds none across a fork."""
    Gurobi().version()
    before = licences()

    answer = record("example", tmp_path, solver="gurobi", formulation="cuts")

    assert (answer.status, licences() - before) == ("optimal", 1)
    assert answer.total_seconds < 1000


@pytest.mark.filterwarnings("error")
def test_a_compute_server_is_named_where_a_method_needs_node_callbacks(monkeypatch):
    """The run keeps the warning as its message. Methods that need none, and local runs, get none."""
    example = load_instance("example")
    assert solve(example, solver="gurobi", formulation="cuts").message is None
    monkeypatch.setattr(adapter, "is_remote", lambda _: True)

    with pytest.warns(UserWarning, match="sends no node callbacks"):
        assert "Compute Server" in solve(example, solver="gurobi", formulation="cuts").message
    for solver, formulation in [
        ("gurobi", "compact"),
        ("gurobi", Cuts("integer")),
        (Gurobi(lazy="resolve"), "cuts"),
    ]:
        assert solve(example, solver=solver, formulation=formulation).message is None
