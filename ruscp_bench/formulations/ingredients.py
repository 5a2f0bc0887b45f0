"""The switches that both strengthened formulations share."""

from dataclasses import dataclass, field

from ruscp_bench.problem.parameters import check_number, check_switch

#: A compiled loop cannot look at the clock. Near the time limit, it gets this much work for each second left.
WORK_PER_SECOND = 20_000_000
#: A working set starts with this many rows for each column, within these limits.
_ROWS_PER_COLUMN, _MIN_ROWS, _MAX_ROWS = 2, 300, 5000
#: No static model has more rows. Most of them would be slack, and Gurobi's free licence allows 2,000.
MAX_STATIC_ROWS = 1900
#: A stored run names such a switch only where it is off, so older runs keep their hash.
_IMPLIED = {"implied": True}


@dataclass(frozen=True, kw_only=True)
class Ingredients:
    """Which ingredients are used before the search.

    Parameters
    ----------
    clip
        Coefficient tightening: cap every coefficient at the right-hand side.
    counting
        Start the LP from cardinality cuts, and not from the nominal constraints.
    submodular
        Use submodular cuts, and not the oracle's, where there is no Fenchel cut.
    hull
        Separate Fenchel cuts, for single rows and for windows of overlapping rows.
    start
        Find a cover by local search and hand it to the solver.
    fixing
        Remove columns whose reduced cost shows that no cover cheaper than the start holds them.
    hints
        Ask for the solver's `branching` preset.
    effort
        A factor on the work budget. The budget counts operations, not seconds, so runs repeat exactly.
    exact_rows
        State each row that one linear constraint describes as that constraint.
    windows
        Whether the Fenchel cuts of `hull` include those for windows.
    """

    clip: bool = True
    counting: bool = True
    submodular: bool = True
    hull: bool = True
    start: bool = True
    fixing: bool = True
    hints: bool = True
    effort: float = 1.0
    exact_rows: bool = field(default=True, metadata=_IMPLIED)
    windows: bool = field(default=True, metadata=_IMPLIED)

    def __post_init__(self) -> None:
        for key in (
            "clip",
            "counting",
            "submodular",
            "hull",
            "start",
            "fixing",
            "hints",
            "exact_rows",
            "windows",
        ):
            check_switch(f"formulation.{key}", getattr(self, key))
        check_number("formulation.effort", self.effort, 0, 1e6)


def working_size(n_columns: int) -> int:
    """How many rows a working set starts with. Few more than one for each column are ever binding."""
    return min(max(_ROWS_PER_COLUMN * n_columns, _MIN_ROWS), _MAX_ROWS)
