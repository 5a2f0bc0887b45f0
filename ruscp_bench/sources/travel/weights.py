"""What each place is worth to a plan with a budget: a number of its own, or its number of calls."""

from collections.abc import Sequence

import numpy as np

from ruscp_bench.problem import InputError
from ruscp_bench.problem.arrays import Floats, Ints
from ruscp_bench.sources.notices import note, quoted, some, warn
from ruscp_bench.sources.tables.header import Field
from ruscp_bench.sources.tables.instance_table import agreed_weights
from ruscp_bench.sources.tables.labels import Labels
from ruscp_bench.sources.tables.table import MISFIT, Column, Table
from ruscp_bench.sources.travel.columns import TravelColumns, weight_field
from ruscp_bench.sources.travel.durations import missing_as_nan
from ruscp_bench.sources.travel.joins import label_positions, lines_of_kind
from ruscp_bench.sources.travel.travel import Travel

_NOT_ADDED = "A place's lines are not added up; count_calls=times or count_calls=places counts a log's calls"


def place_weights(travel: Travel, listing: tuple[Table, Column] | None, columns: TravelColumns) -> Floats:
    """The weight of each place. `listing` is the table of places, if any, and its column of labels."""
    places = travel.places.names
    if columns.count_calls == "times":
        return _counted(travel.table, travel.calls[0], places, by_line=travel.call is None)
    if columns.count_calls == "places" and listing:
        return _counted(listing[0], _owners(*listing, places), places, by_line=True)
    if columns.weight is None:
        return np.ones(len(places))
    tables = [listing] if listing else []
    tables += [(travel.table, labels) for labels in travel.table.find(Field(columns.demand, "label"))]
    for table, labels in tables:
        for column in table.find(weight_field(columns.weight)):
            if column.title != labels.title:
                return _given(table, column, _owners(table, labels, places), places)
    origins = " or ".join(table.origin for table, _ in tables) or travel.table.origin
    raise InputError(
        f"weight: there is no column {quoted(columns.weight)} beside the labels of the places in {origins}. "
        "Name a column of places=FILE or of times, or count a log's calls with count_calls="
    )


def _owners(table: Table, labels: Column, places: Sequence[str]) -> Ints:
    """The place of each line, or -1."""
    return np.where(lines_of_kind(table, "place"), label_positions(table, labels, places), -1)


def _counted(table: Table, place: Ints, places: Sequence[str], by_line: bool) -> Floats:
    calls = np.bincount(place[place >= 0], minlength=len(places))
    how = " Each line counts as a call." * by_line
    note(f"{table.origin}: each place weighs its number of calls, {calls.sum():,} in all.{how}")
    if not calls.all():
        idle = some([places[i] for i in np.flatnonzero(calls == 0).tolist()])
        warn(f"{table.origin}: there is no call for {idle}, so a plan with a budget gains nothing there")
    elif calls.max() == 1:
        warn(f"{table.origin}: every place has one call. If a column holds their numbers, give weight=HEADER")
    return calls.astype(np.float64)


def _given(table: Table, column: Column, owner: Ints, places: Sequence[str]) -> Floats:
    values = table.numbers(column, lambda cell: np.nan if cell is MISFIT else missing_as_nan(cell))
    owners, advice = Labels(tuple(places), owner), f". {_NOT_ADDED}"
    weight = agreed_weights(table, np.where(owner >= 0, values, np.nan), owners, "place", advice)
    note(
        f"{table.origin}: the weights are in the column {quoted(column.title)}, {weight.sum():,.12g} in all."
    )
    if not np.ptp(weight) and np.sum(owner >= 0) > len(places):
        warn(f"{table.origin}: every place has the weight {weight[0]:.12g}{advice}")
    return weight
