"""The constraints ``zeta + eta >= d y`` of a compact model, which Atamtürk's formulations strengthen."""

from typing import NamedTuple

import numpy as np

from ruscp_bench.model import Model
from ruscp_bench.problem.arrays import Floats, Ints


class Links(NamedTuple):
    """Each link's three variables and its deviation: row by row, and within a row by rising deviation."""

    y: Ints
    zeta: Ints
    eta: Ints
    deviation: Floats

    @classmethod
    def of(cls, compact: Model, n_rows: int) -> "Links":
        """Read them from the constraints that follow the `n_rows` covering rows."""
        links = compact.rows.take(np.arange(n_rows, len(compact.rows)))
        y, zeta, eta = np.sort(links.indices.reshape(-1, 3)).T
        deviation = -links.values[links.indices < compact.n_binary]
        order = np.lexsort((deviation, eta))
        return cls(y[order], zeta[order], eta[order], deviation[order])
