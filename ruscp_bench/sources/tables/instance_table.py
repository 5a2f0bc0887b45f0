"""The instance table: one line per pair."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ruscp_bench.problem import InputError, Instance
from ruscp_bench.problem.arrays import Bools, Floats, Ints, row_pointers
from ruscp_bench.problem.instance import MAX_COST, ROUNDING
from ruscp_bench.sources.files import PathLike, expanded
from ruscp_bench.sources.notices import quoted, some, warn
from ruscp_bench.sources.tables.header import Field
from ruscp_bench.sources.tables.labels import Labels
from ruscp_bench.sources.tables.table import Table, empty_as_nan
from ruscp_bench.sources.tables.write import write_table

if TYPE_CHECKING:
    import pandas as pd

_ROW, _COLUMN, _P = Field("row", "label"), Field("column", "label"), Field("p", "share")
_DEVIATION, _ALPHA = Field("deviation", "share", required=False), Field("alpha", "share", required=False)
_COST, _GAMMA = Field("cost", "number", required=False), Field("gamma", "number", required=False)
_REQUIRED, _EXISTING = Field("required", "flag", required=False), Field("existing", "flag", required=False)
_WEIGHT = Field("weight", "number", required=False)
FIELDS = (_ROW, _COLUMN, _P, _DEVIATION, _COST, _ALPHA, _GAMMA, _REQUIRED, _EXISTING, _WEIGHT)


def instance_from_frame(frame: pd.DataFrame, name: str = "instance") -> Instance:
    """Build an instance from a DataFrame.

    Parameters
    ----------
    frame
        One line per pair: `row`, `column` and `p`, and optionally `deviation`, `cost`, `required`,
        `alpha`, `gamma` and `weight`.
    name
        What results and messages call the instance.

    Returns
    -------
    The instance, with its labels in natural order.
    """
    from ruscp_bench.sources.tables.frames import read_frame

    return instance_from_table(read_frame(f"DataFrame {name!r}", frame, FIELDS), name)


def instance_from_table(table: Table, name: str) -> Instance:
    rows, columns = table.labels(table[_ROW]), table.labels(table[_COLUMN])
    p, deviation = _probabilities(table)
    alpha, gamma = _optional(table, _ALPHA), _optional(table, _GAMMA)
    table.require(~((alpha <= 0) | (alpha > 1)), alpha, "alpha must lie in (0, 1]")
    table.require(~((gamma < 0) | (gamma % 1 > 0)), gamma, "gamma must be an integer from 0 up")
    keep = _distinct_pairs(table, rows, columns, p, deviation)
    return Instance.from_pairs(
        rows.index[keep],
        columns.index[keep],
        p[keep],
        deviation[keep],
        cost=_costs(table, columns),
        required=_required(table, columns),
        alpha=table.agreed(alpha, rows, "the alpha of row"),
        gamma=table.agreed(gamma, rows, "the gamma of row"),
        weight=_weights(table, rows),
        rows=rows.names,
        columns=columns.names,
        name=name,
    )


def checked_costs(table: Table, cost: Floats) -> Floats:
    table.require(~((cost < 0) | (cost > MAX_COST)), cost, "cost must lie in [0, 1e12]")
    return cost


def agreed_weights(table: Table, weight: Floats, owners: Labels, noun: str, advice: str) -> Floats:
    """The weight of each owner, which some line must give. `advice` follows a contradiction."""
    table.require(~((weight < 0) | (weight > MAX_COST)), weight, "weight must lie in [0, 1e12]")
    try:
        agreed = table.agreed(weight, owners, f"the weight of {noun}")
    except InputError as error:
        raise InputError(f"{error}{advice}") from None
    if len(absent := np.flatnonzero(np.isnan(agreed))):
        lines = np.flatnonzero(owners.index == absent[0])
        place = f"{table.origin}, {table.line(lines[0])}" if len(lines) else table.origin
        names = some([owners.names[k] for k in absent])
        raise InputError(f"{place}: no line gives a weight for {names}; write 0 if a {noun} does not count")
    return agreed


def write_instance(instance: Instance, path: PathLike) -> None:
    """Write the instance table.

    Parameters
    ----------
    instance
        A row or column without pairs gets one line with p = 1, which names it and changes no answer.
    path
        The file. Its ending chooses the format: .csv, .tsv, .xlsx or .parquet.
    """
    for label in (*instance.rows, *instance.columns):
        if not label or label != label.strip() or "\0" in label:
            raise InputError(
                f"{path}: the label {quoted(label)} would not be read back as it is: "
                "it is empty, has white space at an end, or holds a null character"
            )
    instance = with_every_label_listed(instance)
    row, column = instance.row, instance.column
    columns = {
        "row": [instance.rows[i] for i in row.tolist()],
        "column": [instance.columns[j] for j in column.tolist()],
        "p": instance.p.tolist(),
        "deviation": instance.deviation.tolist(),
        "cost": _plain(instance.cost[column]),
    }
    if instance.required.any():
        columns["required"] = instance.required[column].tolist()
    for title, values in (("alpha", instance.alpha), ("gamma", instance.gamma)):
        if not np.isnan(values).all():
            columns[title] = _plain(values[row])
    if (instance.weight != 1).any():
        columns["weight"] = _plain(instance.weight[row])
    write_table(columns, expanded(path))


def with_every_label_listed(instance: Instance) -> Instance:
    """Give each row and column that has no pair one that always misses."""
    rows = np.flatnonzero(np.diff(instance.indptr) == 0)
    row, column = np.append(instance.row, rows), np.append(instance.column, np.zeros_like(rows))
    columns = np.flatnonzero(np.bincount(column, minlength=instance.n_columns) == 0)
    if not (added := len(rows) + len(columns)):
        return instance
    row, column = np.append(row, np.zeros_like(columns)), np.append(column, columns)
    p, deviation = np.append(instance.p, np.ones(added)), np.append(instance.deviation, np.zeros(added))
    order, indptr = np.lexsort((column, row)), row_pointers(row, instance.n_rows)
    return replace(instance, indptr=indptr, column=column[order], p=p[order], deviation=deviation[order])


def _plain(values: Floats) -> list[float]:
    integer = np.all((values % 1 == 0) & (values <= MAX_COST))
    return list((values.astype(np.int64) if integer else values).tolist())


def _optional(table: Table, field: Field) -> Floats:
    return (
        table.numbers(table[field], empty_as_nan) if table.find(field) else np.full(len(table.lines), np.nan)
    )


def _probabilities(table: Table) -> tuple[Floats, Floats]:
    p = table.numbers(table[_P])
    table.require((p >= 0) & (p <= 1), p, "p must lie in [0, 1] (write a percentage with its % sign)")
    deviation = _optional(table, _DEVIATION)
    if table.find(_DEVIATION) and (empty := np.isnan(deviation)).any():
        first = int(np.argmax(empty))
        if table.line_word != "line":  # a DataFrame cannot tell an empty cell from a sum gone wrong
            table.refuse(first, "deviation is NaN or missing; write 0 where there is none")
        warn(f"{table.origin}, {table.line(first)}: an empty deviation counts as 0 ({empty.sum():,} in all)")
    deviation = np.nan_to_num(deviation)
    table.require((deviation >= 0) & (deviation <= 1), deviation, "deviation must lie in [0, 1]")
    table.require(p + deviation <= 1 + ROUNDING, p + deviation, "p + deviation must be at most 1")
    return p, deviation


def _costs(table: Table, columns: Labels) -> Floats:
    cost = table.agreed(checked_costs(table, _optional(table, _COST)), columns, "the cost of column")
    if table.find(_COST) and (free := [columns.names[j] for j in np.flatnonzero(np.isnan(cost))]):
        warn(f"{table.origin}: no line gives a cost for {some(free)}, so it counts as 1")
    return np.nan_to_num(cost, nan=1.0)


def _weights(table: Table, rows: Labels) -> Floats:
    if not table.find(_WEIGHT):
        return np.ones(len(rows.names))
    advice = ". A row has one weight; rename the column if it means something else"
    return agreed_weights(table, _optional(table, _WEIGHT), rows, "row", advice)


def _required(table: Table, columns: Labels) -> Bools:
    if table.find(_REQUIRED):
        return np.asarray(table.agreed(table.flags(table[_REQUIRED]), columns, "'required' of column") == 1)
    for column in table.find(_EXISTING):
        warn(f"{table.origin}: {quoted(column.title)} is ignored; rename the column if it means 'required'")
    return np.zeros(len(columns.names), dtype=np.bool_)


def _distinct_pairs(table: Table, rows: Labels, columns: Labels, p: Floats, deviation: Floats) -> Ints:
    """The first line of each pair. A line may be repeated, but not contradicted."""
    pair = rows.index * len(columns.names) + columns.index
    _, first, group = np.unique(pair, return_index=True, return_inverse=True)
    earlier = first[group]
    if (clash := (p != p[earlier]) | (deviation != deviation[earlier])).any():
        k = int(np.argmax(clash))
        row, column = quoted(rows.names[rows.index[k]]), quoted(columns.names[columns.index[k]])
        other = table.line(earlier[k])
        table.refuse(k, f"row {row}, column {column} is a duplicate of {other} with another p or deviation")
    return np.asarray(first)
