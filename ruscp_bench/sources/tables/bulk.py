"""The body of a large delimited file, parsed by pyarrow.

It takes only text that the line-by-line reader would read in the same way. Anything irregular is left to
that reader, which can name the line.
"""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from ruscp_bench.problem.arrays import Bools, Ints
from ruscp_bench.sources.tables.header import Field, Header
from ruscp_bench.sources.tables.numerals import GROUPED, UNGROUPED
from ruscp_bench.sources.tables.table import Column

_UNEVEN_SPACE = re.compile(rb"\t| (?:[ \r\n]|\Z|(?<![^\r\n] ))")


def read_bulk(body: bytes, header: Header, delimiter: str) -> tuple[Ints, list[Column]] | None:
    """The lines that are not empty, counted from 0, and the wanted columns. None for irregular text."""
    if not _is_regular(body, delimiter):
        return None
    names = [str(k) for k in range(len(header.titles))]
    try:
        cells = pyarrow.csv.read_csv(
            pa.BufferReader(body),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=2**24),
            pyarrow.csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowInvalid:
        return None
    filled = np.zeros(cells.num_rows, dtype=np.bool_)
    for texts in cells.columns:
        if not filled.all():
            filled |= np.asarray(pc.not_equal(pc.utf8_trim_whitespace(texts), ""))
    cells = cells if filled.all() else cells.filter(filled)
    columns = [_column(field, title, cells[k].combine_chunks()) for field, k, title in header.columns]
    return np.flatnonzero(filled), columns


def _is_regular(body: bytes, delimiter: str) -> bool:
    """Whether every quote encloses an entire cell within one line, and single spaces separate cells."""
    if not delimiter.isascii() or body.startswith(b"\xef\xbb\xbf"):
        return False
    if delimiter == " " and _UNEVEN_SPACE.search(body):
        return False
    edge = f"[^{re.escape(delimiter)}\\r\\n]"
    quoted = rf'(?<!{edge})(?:"[^"\r\n]*+")++(?!{edge})'
    return b'"' not in body or bool(re.fullmatch(f'(?:[^"]*+{quoted})*+[^"]*+'.encode(), body))


def _column(field: Field, title: str, texts: pa.Array) -> Column:
    """Numbers that need no interpretation are converted at once. The other cells are left as text."""
    if field.kind == "stamp":
        return Column(field, title, texts, np.arange(len(texts)))
    plain, numbers, marks = np.zeros(len(texts), dtype=np.bool_), np.empty(0), frozenset[str]()
    if field.is_numeric and "%" not in title:
        pointed = pc.replace_substring(pc.ascii_trim_whitespace(texts), ",", ".")
        plain = _matches(pointed, UNGROUPED) & ~_matches(pointed, GROUPED)
        numbers, written = np.asarray(pointed.filter(plain).cast(pa.float64())), texts.filter(plain)
        marks = frozenset(mark for mark in ".," if pc.any(pc.match_substring(written, mark)).as_py())
    coded = texts.filter(~plain).dictionary_encode()
    codes = np.empty(len(texts), dtype=np.int64)
    codes[~plain], codes[plain] = coded.indices, len(coded.dictionary) + np.arange(len(numbers))
    return Column(field, title, coded.dictionary.to_pylist(), codes, numbers, marks)


def _matches(texts: pa.Array, pattern: str) -> Bools:
    return np.asarray(pc.match_substring_regex(texts, f"^{pattern}$"))
