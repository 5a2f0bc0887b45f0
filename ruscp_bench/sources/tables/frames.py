"""DataFrames and Parquet files, whose cells have types."""

from collections.abc import Sequence
from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from ruscp_bench.problem import InputError
from ruscp_bench.sources.limits import check_length, check_size
from ruscp_bench.sources.tables.header import Field, Header
from ruscp_bench.sources.tables.table import Cell, Column, Table, Unusable


def read_frame(origin: str, frame: pd.DataFrame, fields: Sequence[Field]) -> Table:
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    header = Header.of([str(title) for title in frame.columns], fields)
    header.check(origin)
    columns = [_column(origin, field, title, frame.iloc[:, k]) for field, k, title in header.columns]
    return Table(origin, np.arange(len(frame)), columns, line_word="position")


def read_parquet(origin: str, data: bytes, fields: Sequence[Field]) -> Table:
    try:
        file = pq.ParquetFile(pa.BufferReader(data))
        check_length(origin, file.metadata.num_rows)
        groups = (file.metadata.row_group(k) for k in range(file.num_row_groups))
        check_size(origin, sum(group.total_byte_size for group in groups))
        header = Header.of(names := file.schema_arrow.names, fields)
        header.check(origin)
        stored = file.read([names[k] for k in header.used], use_threads=False)
        frame = stored.to_pandas(ignore_metadata=True, integer_object_nulls=True, use_threads=False)
        columns = [_column(origin, field, title, frame[names[k]]) for field, k, title in header.columns]
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, OverflowError) as error:
        cause = " ".join(str(error).split())
        raise InputError(f"{origin}: the Parquet file is damaged or not a flat table ({cause})") from None
    return Table(origin, np.arange(1, len(frame) + 1), columns, line_word="record")


def _column(origin: str, field: Field, title: str, values: pd.Series) -> Column:
    if field.is_numeric and "%" not in title and values.dtype == np.float64 and np.isfinite(values).all():
        return Column(field, title, [], np.arange(len(values)), values.to_numpy())
    try:
        codes, distinct = values.factorize(use_na_sentinel=False)
    except TypeError:
        raise InputError(f"{origin}: {title!r} must hold text or numbers") from None
    pairs = zip(pd.Index(distinct).to_numpy(), pd.Index(distinct).isna(), strict=True)
    return Column(field, title, ["" if absent else _cell(value) for value, absent in pairs], codes)


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return str(value)
    if isinstance(value, np.float32):
        # Widening would turn the 0.1 that was typed into 0.10000000149, and a tie into a miss.
        return float(str(value))
    if isinstance(value, float | np.floating | Decimal):
        return float(value)
    if isinstance(value, int | np.integer) and not isinstance(value, bool | np.timedelta64):
        return int(value)
    return Unusable(f"a value of type {type(value).__name__}")
