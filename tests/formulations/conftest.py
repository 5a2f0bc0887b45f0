import pytest


@pytest.fixture
def tiny_working_sets(monkeypatch):
    """Working sets of two rows and a pool of a few cuts, which even tiny problems outgrow."""
    for name, value in {
        "heuristics.covers.working_size": lambda n_columns: 2,
        "heuristics.covers._BLOCK": 5,
        "separation.generator.working_size": lambda n_columns: 2,
        "separation.pool._MAX_NONZEROS": 20,
    }.items():
        monkeypatch.setattr(f"ruscp_bench.formulations.{name}", value)
