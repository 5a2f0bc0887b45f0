import pytest


@pytest.fixture
def tiny_working_sets(monkeypatch):
    """Working sets of two rows and a pool of a few cuts, which even tiny problems outgrow."""
    for name, value in {
        "heuristics.covers._ROWS_PER_COLUMN": 0,
        "heuristics.covers._MIN_ROWS": 2,
        "heuristics.covers._BLOCK": 5,
        "separation.generator._ROWS_PER_COLUMN": 0,
        "separation.generator._MIN_ROWS": 2,
        "separation.pool._MAX_NONZEROS": 20,
    }.items():
        monkeypatch.setattr(f"ruscp_bench.formulations.{name}", value)
