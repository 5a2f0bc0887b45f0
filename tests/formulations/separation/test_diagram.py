"""The decision diagram against every common cover of its rows."""

import numpy as np

from ruscp_bench.formulations import LogForm
from ruscp_bench.formulations.lp import simplex
from ruscp_bench.formulations.separation.diagram import Diagram
from ruscp_bench.formulations.separation.windows import _on_support
from tests.enumeration import feasible_problems

N = 9


def test_the_cheapest_cover_is_that_of_enumeration_and_every_detour_is_a_cover():
    detours = 0
    for number, (problem, covers) in enumerate(feasible_problems(range(70), n_rows=5, n_columns=N)):
        form, rng = LogForm.of(problem), np.random.default_rng(number)
        a, d = np.zeros((2, N, form.n_rows))
        a[form.column, form.row], d[form.column, form.row] = form.nominal, form.deviation
        diagram, known = Diagram(a, d, form.gamma), {tuple(cover) for cover in covers.astype(float)}
        for pi in rng.integers(0, 9, (10, N)).astype(float):
            best = (covers @ pi).min()
            least, found = diagram.cheapest(pi, best + 3)
            assert least == best == found[0] @ pi
            assert {tuple(cover) for cover in found} <= known
            assert (found @ pi < best + 3).all()
            assert len(diagram.cheapest(pi, best)[1]) == 0
            detours += len(found) - 1
    assert detours > 100


def test_a_row_with_no_cover_leaves_no_common_one():
    least, covers = Diagram(np.array([[1, 0.4], [0, 0.4]]), np.zeros((2, 2)), np.zeros(2, int)).cheapest(
        np.ones(2), 9
    )
    assert least == np.inf
    assert len(covers) == 0


def test_a_diagram_that_outgrows_its_room_gives_no_cut():
    """Each row has two columns. If they are far apart, each choice of the first ones is a node."""
    together, apart = np.repeat(np.eye(17), 2, axis=0), np.tile(np.eye(17), (2, 1))
    small, large = (Diagram(a, 0 * a, np.zeros(17, int)) for a in (together, apart))
    assert small.cheapest(np.ones(34))[0] == 17
    assert not large.complete
    with simplex() as highs:
        assert _on_support(small, np.full(34, 0.1), highs)[1] > 0
        assert _on_support(large, np.full(34, 0.1), highs)[1] == 0
