"""The flags for unlike conditions."""

import pytest

from ruscp_bench import analysis


@pytest.mark.parametrize(
    ("change", "caution"),
    [
        ({"cpu": "Another"}, "mixed machines"),
        ({"parallel_jobs": 8}, "mixed machines"),
        ({"time_limit": None}, "mixed limits"),
        ({"code_hash": "new"}, "mixed versions"),
        ({"solver_version": "11"}, "mixed versions"),
        ({"solver_options": '{"x": 1}'}, "mixed solver parameters"),
        ({"waiting_seconds": 0.5}, "busy machine"),
    ],
)
def test_unlike_conditions_are_flagged(make, change, caution):
    """Nothing that changes timings is averaged silently, and like runs raise no flag."""
    alike = make.grid({"compact": [1], "cuts": [1]})

    assert analysis.cautions(make.table(alike)).empty
    assert analysis.cautions(make.table([alike[0], alike[1] | change]))["caution"].tolist() == [caution]
