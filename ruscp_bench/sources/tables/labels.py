"""The labels in a column of a table."""

import re
import unicodedata
from collections.abc import Container, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Self

import numpy as np

from ruscp_bench.problem.arrays import Ints

_DIGITS = re.compile(r"[0-9]+")
_INVISIBLE = re.compile(r"[\xad\u200b-\u200f\u2060\ufeff]")


@dataclass(frozen=True, eq=False)
class Labels:
    """Distinct labels in natural order, whatever the order of the lines, and the index of each line's."""

    names: tuple[str, ...]
    index: Ints

    @classmethod
    def of(cls, texts: Sequence[str], codes: Ints) -> Self:
        names = tuple(sorted(dict.fromkeys(texts), key=_natural))
        position = {name: k for k, name in enumerate(names)}
        return cls(names, np.array([position[text] for text in texts], dtype=np.int64)[codes])

    def without(self, unwanted: Container[str]) -> Self:
        """The other labels. The lines of an unwanted one get the index -1."""
        kept = np.array([name not in unwanted for name in self.names])
        index = np.where(kept, np.cumsum(kept) - 1, -1)[self.index]
        return type(self)(tuple(compress(self.names, kept)), index)


def lookalikes(names: Sequence[str]) -> tuple[int, int] | None:
    """Two labels that differ only in case, spacing, a final period or invisible marks."""
    if _DIGITS.fullmatch("".join(names)):
        return None
    seen: dict[str, int] = {}
    for k, name in enumerate(names):
        plain = name if name.isascii() else unicodedata.normalize("NFKC", _INVISIBLE.sub("", name))
        if (first := seen.setdefault(" ".join(plain.casefold().rstrip(".").split()), k)) != k:
            return first, k
    return None


def _natural(label: str) -> str:
    """A key that puts "Station 2" before "Station 10"."""
    if label.isascii() and label.isdigit():
        return f"{label:0>20}\0{label}"
    return _DIGITS.sub(lambda run: run[0].zfill(20), label) + f"\0{label}"
