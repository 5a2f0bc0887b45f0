"""Python values into an Arrow table.

`pyarrow.array` would do this, but it imports pandas, which takes longer than most small solves.
"""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime, timedelta
from typing import Any

import numpy as np
import pyarrow as pa

Row = Mapping[str, Any]

_EPOCH = datetime.fromtimestamp(0, UTC)


def table_of(rows: Sequence[Row], schema: pa.Schema) -> pa.Table:
    """The table of `rows`. A value that is None or missing is null."""
    columns = [_column([row.get(field.name) for row in rows], field.type) for field in schema]
    return pa.Table.from_arrays(columns, schema=schema)


def _column(values: Sequence[Any], kind: pa.DataType) -> pa.Array:
    buffers = [_bits([value is not None for value in values]), *_data(values, kind)]
    return pa.Array.from_buffers(kind, len(values), [pa.py_buffer(buffer) for buffer in buffers])


def _data(values: Sequence[Any], kind: pa.DataType) -> list[bytes]:
    if pa.types.is_string(kind):
        # A file's name may hold bytes that are not UTF-8, which Parquet refuses.
        texts = [b"" if value is None else str(value).encode(errors="backslashreplace") for value in values]
        return [np.cumsum([0, *map(len, texts)], dtype=np.int32).tobytes(), b"".join(texts)]
    if pa.types.is_boolean(kind):
        return [_bits([bool(value) for value in values])]
    if pa.types.is_timestamp(kind):
        values = [value and (value - _EPOCH) // timedelta(microseconds=1) for value in values]
    numbers = [0 if value is None else value for value in values]
    return [np.array(numbers, dtype=np.float64 if pa.types.is_floating(kind) else np.int64).tobytes()]


def _bits(flags: Sequence[bool]) -> bytes:
    return np.packbits(np.array(flags, dtype=np.bool_), bitorder="little").tobytes()
