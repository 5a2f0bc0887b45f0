import numpy as np

from ruscp_bench.formulations.separation.pool import CutPool, selected
from ruscp_bench.model import Rows


def rows(*dense):
    row, column = np.nonzero(dense)
    return Rows.from_entries(row, column, np.array(dense)[row, column], np.ones(len(dense)))


def test_selection_takes_the_deepest_cuts_and_no_near_copy():
    """A second cut in the same direction only makes the LP larger."""
    cuts = rows([1, 1.1, 0, 0], [1, 1, 0, 0], [0, 0, 1, 2], [5, 5, 5, 0])
    y = np.full(4, 0.2)
    assert selected(cuts, y, 0.01, 10).tolist() == [1, 2]
    assert selected(cuts, y, 0.01, 1).tolist() == selected(cuts, y, 0.5, 10).tolist() == [1]


def test_a_full_pool_keeps_the_cuts_that_were_used_last(monkeypatch):
    """Each cut stays with its own source row."""
    monkeypatch.setattr("ruscp_bench.formulations.separation.pool._MAX_NONZEROS", 3)
    pool = CutPool()
    pool.add(rows(*np.eye(5)[:4]), np.arange(4))
    pool.use(np.array([0, 2]))
    pool.add(rows(np.eye(5)[4]), np.array([4]))
    assert pool.source.tolist() == pool.rows.indices.tolist() == [0, 2, 4]
    assert pool.violated(np.array([1, 0, 0.5, 0, 0.95]), 0.1).tolist() == [1]
