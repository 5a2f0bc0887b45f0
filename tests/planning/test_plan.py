from pathlib import Path

import pandas as pd
import pytest

from ruscp_bench.planning import verify
from ruscp_bench.problem import InputError, Instance
from ruscp_bench.sources import load_instance


def test_table_1_of_the_paper():
    """All 112 worst-case coverages of Degel and Lutter's Table 1 come out."""
    expected = pd.read_csv(Path(__file__).parents[1] / "data" / "example_coverage.csv", dtype={"row": str})
    example = load_instance("example")
    found = [
        verify(example, line.chosen.split(), gamma=line.gamma).set_index("row")["worst_case"][line.row]
        for line in expected.itertuples()
    ]

    assert len(found) == 112
    assert found == pytest.approx(list(expected["coverage"]), abs=1e-12)


def test_deviations_are_those_of_the_worst_case():
    """The deviation named is the one with the largest ratio, not the largest difference."""
    instance = Instance.from_matrices([[0.5, 0.01]], [[0.3, 0.09]])
    one, two = (verify(instance, [1, 2], gamma=gamma).iloc[0] for gamma in (1, 2))

    assert (one["deviating"], two["deviating"]) == (("2",), ("2", "1"))
    assert (one["nominal"], one["worst_case"]) == pytest.approx((0.995, 0.95))


def test_weakest_is_measured_against_each_rows_alpha():
    """A row that falls short of its own high alpha comes before a lower one that is covered."""
    table = verify(Instance.from_pairs([0, 1, 2], [0, 0, 0], [0.0, 0.3, 0.05], alpha=[0.5, 0.6, 0.99]), ["1"])

    assert (list(table["row"]), list(table["covered"])) == (["3", "2", "1"], [False, True, True])


def test_unknown_column():
    """A mistyped label is refused, not left out of the plan."""
    with pytest.raises(InputError, match=r"no column 'Harbor'.*'Harbour'"):
        verify(Instance.from_pairs([0], [0], 0.1, columns=["Harbour"]), ["Harbor"])
