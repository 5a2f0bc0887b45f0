import numpy as np
import pytest

from ruscp_bench.problem.arrays import order_within_rows


@pytest.mark.parametrize(("entries", "rows"), [(0, 1), (20_000, 2), (20_000, 3_000)])
def test_sorting_in_blocks_equals_sorting_at_once(entries, rows):
    """A block never ends inside a row, however long that is."""
    rng = np.random.default_rng(0)
    row, key = np.sort(rng.integers(rows, size=entries)), rng.random(entries).round(2)
    assert np.array_equal(order_within_rows(row, key), np.lexsort((key, row)))
