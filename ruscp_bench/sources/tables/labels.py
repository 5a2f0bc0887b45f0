"""The labels in a column of a table."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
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
        names = tuple(sorted(sorted(dict.fromkeys(texts)), key=_natural))
        position = {name: k for k, name in enumerate(names)}
        return cls(names, np.array([position[text] for text in texts], dtype=np.int64)[codes])


def lookalikes(names: Sequence[str]) -> tuple[int, int] | None:
    """Two labels that differ only in case, spacing or invisible marks, and so may be one typed twice."""
    seen: dict[str, int] = {}
    for k, name in enumerate(names):
        plain = name if name.isascii() else unicodedata.normalize("NFKC", _INVISIBLE.sub("", name))
        if (first := seen.setdefault(" ".join(plain.casefold().split()), k)) != k:
            return first, k
    return None


def _natural(label: str) -> str:
    """A key that puts "Station 2" before "Station 10"."""
    if label.isascii() and label.isdigit():
        return label.zfill(20)
    return _DIGITS.sub(lambda run: run[0].zfill(20), label)
