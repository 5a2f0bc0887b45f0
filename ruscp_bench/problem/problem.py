"""An instance together with what each of its rows requires."""

from __future__ import annotations

import hashlib
import json
from dataclasses import dataclass
from functools import cached_property
from numbers import Real

import numpy as np

from ruscp_bench.problem.arrays import Floats, Ints
from ruscp_bench.problem.errors import InputError
from ruscp_bench.problem.instance import Instance

DEFAULT_ALPHA = 0.9
DEFAULT_GAMMA = 1
#: Typed data ties often, and ``1 - 0.9 < 0.1`` in floats, so the allowed miss has this much relative slack.
TIE_TOLERANCE = 1e-9
#: No row has more pairs than this, so a larger gamma means the same.
_LARGEST_GAMMA = 2**31


def check_requirement(alpha: object, gamma: object) -> None:
    """Raise `InputError` unless alpha lies in (0, 1] and gamma is an integer from 0 up."""
    if isinstance(alpha, bool) or not isinstance(alpha, Real) or not 0 < float(alpha) <= 1:
        raise InputError(f"alpha must be a number in (0, 1], not {alpha!r}")
    if isinstance(gamma, bool) or not isinstance(gamma, Real) or gamma < 0 or not float(gamma).is_integer():
        raise InputError(f"gamma must be an integer from 0 up, not {gamma!r}")


@dataclass(frozen=True, eq=False)
class Problem:
    """What a method solves. Build one with `of`.

    Attributes
    ----------
    instance
        The costs and probabilities.
    alpha, gamma
        For each row: the coverage required, and how many of its probabilities may deviate.
    """

    instance: Instance
    alpha: Floats
    gamma: Ints

    @classmethod
    def of(cls, instance: Instance, alpha: float = DEFAULT_ALPHA, gamma: int = DEFAULT_GAMMA) -> Problem:
        """Apply `alpha` and `gamma` to the rows that have none of their own."""
        check_requirement(alpha, gamma)
        gammas = np.where(np.isnan(instance.gamma), float(gamma), instance.gamma)
        return cls(
            instance,
            np.where(np.isnan(instance.alpha), float(alpha), instance.alpha),
            np.minimum(gammas, _LARGEST_GAMMA).astype(np.int64),
        )

    @property
    def allowed_miss(self) -> Floats:
        """The largest worst-case miss probability at which each row counts as covered."""
        return (1 - self.alpha) * (1 + TIE_TOLERANCE)

    @cached_property
    def content_hash(self) -> str:
        """A digest of labels and numbers, whatever the instance's name and the order of its lines."""
        ordered = self._reordered(_label_order(self.instance.rows), _label_order(self.instance.columns))
        data = ordered.instance
        digest = hashlib.sha256(json.dumps([data.rows, data.columns]).encode())
        for integers in (data.indptr, data.column, ordered.gamma):
            digest.update(integers.astype("<i8").tobytes())
        for floats in (data.cost, data.p, data.deviation, ordered.alpha):
            digest.update(floats.astype("<f8").tobytes())
        return digest.hexdigest()[:32]

    def permuted(self, seed: int) -> Problem:
        """The same problem with rows and columns shuffled. Seed 0 leaves them as they are."""
        if seed == 0:
            return self
        rng = np.random.default_rng(seed)
        return self._reordered(
            rng.permutation(self.instance.n_rows), rng.permutation(self.instance.n_columns)
        )

    def _reordered(self, rows: Ints, columns: Ints) -> Problem:
        old = self.instance
        new = Instance.from_pairs(
            np.argsort(rows)[old.row],
            np.argsort(columns)[old.column],
            old.p,
            old.deviation,
            cost=old.cost[columns],
            alpha=old.alpha[rows],
            gamma=old.gamma[rows],
            rows=[old.rows[i] for i in rows.tolist()],
            columns=[old.columns[j] for j in columns.tolist()],
            name=old.name,
        )
        return Problem(new, self.alpha[rows], self.gamma[rows])


def _label_order(labels: tuple[str, ...]) -> Ints:
    return np.array(sorted(range(len(labels)), key=labels.__getitem__), dtype=np.int64)
