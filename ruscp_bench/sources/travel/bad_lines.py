"""The lines of a travel table that cannot be used: refused, or left out and counted by cause."""

from collections.abc import Callable

import numpy as np

from ruscp_bench.problem import InputError
from ruscp_bench.problem.arrays import Bools
from ruscp_bench.sources.notices import warn
from ruscp_bench.sources.tables.table import MISFIT, Table


class BadLines:
    """Collects the bad lines of `table` if it may `skip` them, and otherwise refuses the first."""

    def __init__(self, table: Table, skip: bool) -> None:
        self.table, self.skip = table, skip
        self.found = np.zeros(len(table.lines), dtype=np.bool_)
        self._causes: dict[str, Bools] = {}
        misfits = table.columns[0].holding(lambda cell: cell is MISFIT)
        self.add(misfits, "the wrong number of cells", lambda _: "the line does not fit the header")

    def add(self, lines: Bools, cause: str, describe: Callable[[int], str]) -> None:
        """Mark the `lines` that have this `cause`. `describe` says what is wrong with one of them."""
        if not (lines := lines & ~self.found).any():
            return
        if not self.skip or lines.all():
            advice = "" if lines.all() else f". bad_lines=skip leaves out such lines ({lines.sum():,} in all)"
            self.table.refuse(k := int(np.argmax(lines)), describe(k) + advice)
        self.found |= lines
        self._causes[cause] = self._causes.get(cause, lines) | lines

    def report(self) -> None:
        """Say how many lines were left out for each cause. A line counts under its first cause only."""
        causes = "; ".join(
            f"{lines.sum():,} with {cause} (first on {self.table.line(int(np.argmax(lines)))})"
            for cause, lines in self._causes.items()
        )
        if self.found.all():
            raise InputError(f"{self.table.origin}: every line is bad: {causes}")
        if causes:
            share = f"{self.found.sum():,} of the {len(self.found):,} lines"
            warn(f"{self.table.origin}: bad_lines=skip left out {share}: {causes}")
