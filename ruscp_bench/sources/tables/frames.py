"""DataFrames and Parquet files, whose cells have types."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from ruscp_bench.problem import InputError
from ruscp_bench.sources.limits import check_length, check_size
from ruscp_bench.sources.notices import cause_of, quoted
from ruscp_bench.sources.tables.header import Field, Header
from ruscp_bench.sources.tables.table import Column, Table, cell_of


def read_frame(origin: str, frame: pd.DataFrame, fields: Sequence[Field]) -> Table:
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    header = Header.of([str(title) for title in frame.columns], fields)
    header.check(origin)
    columns = [_column(origin, field, title, frame.iloc[:, k]) for field, k, title in header.columns]
    return Table(origin, np.arange(len(frame)), columns, line_word="position")


def read_parquet(origin: str, data: bytes, fields: Sequence[Field], headed: bool) -> Table:
    try:
        file = pq.ParquetFile(pa.BufferReader(data))
        check_length(origin, file.metadata.num_rows)
        groups = (file.metadata.row_group(k) for k in range(file.num_row_groups))
        check_size(origin, sum(group.total_byte_size for group in groups))
        names = file.schema_arrow.names
        header = Header.of(names, fields) if headed else Header.numbered(len(names), fields)
        header.check(origin)
        stored = file.read([names[k] for k in header.used], use_threads=False)
        frame = stored.to_pandas(ignore_metadata=True, integer_object_nulls=True, use_threads=False)
        columns = [_column(origin, field, title, frame[names[k]]) for field, k, title in header.columns]
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, OverflowError) as error:
        cause = cause_of(error)
        raise InputError(f"{origin}: the Parquet file is damaged or not a flat table ({cause})") from None
    return Table(origin, np.arange(1, len(frame) + 1), columns, line_word="record")


def _column(origin: str, field: Field, title: str, values: pd.Series) -> Column:
    if field.is_numeric and "%" not in title and values.dtype == np.float64 and np.isfinite(values).all():
        return Column(field, title, [], np.arange(len(values)), values.to_numpy())
    if field.kind == "stamp" and (values.dtype.kind == "M" or pd.api.types.is_string_dtype(values)):
        utc = values.dt.tz_convert("UTC") if isinstance(values.dtype, pd.DatetimeTZDtype) else values
        texts = pa.table({title: utc})[0].cast(pa.string()).combine_chunks().fill_null("")
        return Column(field, title, texts, np.arange(len(values)))
    try:
        codes, distinct = values.factorize(use_na_sentinel=False)
    except TypeError:
        if field.is_rest:
            return Column(field, title, [""], np.zeros(len(values), np.int64))
        raise InputError(f"{origin}: {quoted(title)} must hold text or numbers") from None
    index = pd.Index(distinct)
    pairs = zip(index if index.dtype.kind in "mM" else index.to_numpy(), index.isna(), strict=True)
    return Column(field, title, ["" if absent else cell_of(value) for value, absent in pairs], codes)
