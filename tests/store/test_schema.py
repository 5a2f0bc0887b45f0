import numpy as np

from ruscp_bench.store.schema import RUNS, table_of


def test_values_take_the_type_of_their_column():
    """A plug-in may count in floats, and a file's name need not be UTF-8."""
    row = {"nodes": 3.0, "bound": 2**60, "verified": np.True_, "instance": "caf\udce9"}

    (stored,) = table_of([row], RUNS).select(list(row)).to_pylist()

    assert stored == {"nodes": 3, "bound": 2.0**60, "verified": True, "instance": "caf\\udce9"}
