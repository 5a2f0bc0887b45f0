"""The hitting set files of the PACE 2025 challenge."""

import re

import numpy as np

from ruscp_bench.problem import InputError, Instance
from ruscp_bench.sources.libraries.orlib import classical_instance
from ruscp_bench.sources.limits import MAX_LABELS
from ruscp_bench.sources.notices import quoted

_START = re.compile(r"\s*+(?:c[^\r\n]*+\s++)*+p[ \t]+hs\s")


def is_hitting_set(text: str) -> bool:
    return bool(_START.match(text))


def parse_hitting_set(origin: str, text: str, name: str) -> Instance:
    """`p hs`, the numbers of columns and rows, then a line of columns for each row. Every cost is 1."""
    numbered = enumerate(map(str.split, text.splitlines()), 1)
    (first, header), *lines = ((k, words) for k, words in numbered if words and words[0][0] != "c")
    if len(header) != 4:
        raise InputError(f"{origin}, line {first}: 'p hs' needs the numbers of columns and rows")
    n_columns, n_rows = _integers(f"{origin}, line {first}: a size", header[2:], MAX_LABELS)
    if len(lines) != n_rows:
        raise InputError(
            f"{origin}, line {first}: the header claims {n_rows:,} rows, but {len(lines):,} follow"
        )
    sets = [_integers(f"{origin}, line {k}: a column index", words, n_columns) for k, words in lines]
    row = np.repeat(np.arange(n_rows), list(map(len, sets)))
    return classical_instance(name, n_rows, np.ones(n_columns), row, np.concatenate(sets) - 1)


def _integers(what: str, words: list[str], most: int) -> list[int]:
    for word in words:
        if not (word.isdecimal() and len(word) < 20 and 1 <= int(word) <= most):
            raise InputError(f"{what} must be an integer from 1 to {most:,}, not {quoted(word)}")
    return list(map(int, words))
