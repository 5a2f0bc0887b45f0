"""The body of a large delimited file, parsed by pyarrow.

It takes only text that the line-by-line reader would read in the same way. Anything irregular is left to
that reader, which can name the line.
"""

import re
from contextlib import suppress
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from ruscp_bench.problem.arrays import Bools, Floats, Ints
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
    filled = _filled(cells)
    cells = _taken(cells, filled)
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


def _filled(cells: pa.Table) -> Bools:
    filled = np.zeros(cells.num_rows, dtype=np.bool_)
    for column in cells.columns:
        filled |= _lengths(pc.utf8_trim_whitespace(column.combine_chunks())) > 0
        if filled.all():
            break
    return filled


def _column(field: Field, title: str, texts: pa.Array) -> Column:
    """Numbers that need no interpretation are converted at once. The other cells are left as text."""
    if field.kind == "stamp":
        return Column(field, title, texts, np.arange(len(texts)))
    plain, numbers, marks = np.zeros(len(texts), dtype=np.bool_), np.empty(0), frozenset[str]()
    if field.is_numeric and "%" not in title:
        joined = _joined(texts)
        pointed = pc.ascii_trim_whitespace(texts) if b" " in joined else texts
        pointed = pc.replace_substring(pointed, ",", ".") if b"," in joined else pointed
        plain, numbers = _numbers(pointed)
        if b"." in joined or b"," in joined:
            short = plain & (_lengths(pointed) <= len("+123.456"))
            settled = plain.copy()
            settled[short] = ~_matches(_taken(pointed, short), GROUPED)
            plain, numbers = settled, numbers[settled[plain]]
        joined = joined if plain.all() else _joined(_taken(texts, plain))
        marks = frozenset(mark for mark in ".," if mark.encode() in joined)
    coded = _taken(texts, ~plain).dictionary_encode()
    codes = np.empty(len(texts), dtype=np.int64)
    codes[~plain], codes[plain] = _numpy(coded.indices), len(coded.dictionary) + np.arange(len(numbers))
    return Column(field, title, coded.dictionary.to_pylist(), codes, numbers, marks)


def _numbers(texts: pa.Array) -> tuple[Bools, Floats]:
    """Which texts are finite numbers, and their values."""
    with suppress(pa.ArrowInvalid):
        if np.isfinite(numbers := _numpy(pc.cast(texts, pa.float64()))).all():
            return np.ones(len(texts), dtype=np.bool_), numbers
    plain = _matches(texts, UNGROUPED)
    return plain, _numpy(pc.cast(_taken(texts, plain), pa.float64()))


def _taken(cells: pa.Array | pa.Table, wanted: Bools) -> Any:
    bits = pa.py_buffer(np.packbits(wanted, bitorder="little"))
    mask = pa.Array.from_buffers(pa.bool_(), len(wanted), [None, bits])
    return cells if wanted.all() else cells.filter(mask)


def _joined(texts: pa.Array) -> bytes:
    """The bytes of all the texts, since one search of these is much faster than one of each text."""
    size = int(_lengths(texts).sum())
    return bytes(texts.buffers()[2][:size]) if size else b""


def _matches(texts: pa.Array, pattern: str) -> Bools:
    return np.asarray(_numpy(pc.cast(pc.match_substring_regex(texts, f"^{pattern}$"), pa.int8())) > 0)


def _lengths(texts: pa.Array) -> Any:
    return _numpy(pc.binary_length(texts))


def _numpy(array: pa.Array) -> Any:
    # pyarrow's own conversions from and to NumPy import pandas, which takes half as long as the reading.
    return np.from_dlpack(array)
