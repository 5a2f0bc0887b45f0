"""Signs that a travel table does not mean what it seems to say. Each would give a wrong plan unnoticed."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import compress

import numpy as np

from ruscp_bench.problem.arrays import Bools, Floats, Ints
from ruscp_bench.sources.notices import quoted, some, warn
from ruscp_bench.sources.tables.table import Table
from ruscp_bench.sources.travel.columns import TravelColumns, ignoring
from ruscp_bench.sources.travel.durations import is_missing
from ruscp_bench.sources.travel.travel import Travel

#: A smaller table with gaps was more likely typed than cut off by a routing tool.
_MANY_PLACES = 20
_WORD = re.compile(r"[A-Z]+(?![a-z])|[^\W\d_][^\W\d_A-Z]*")
_ORIGIN = re.compile(r"from(id|node)?|orig(ins?)?(id)?|o|sources?|src|start|von|de|desde")
_DESTINATION = re.compile(r"to(id|node)?|dest(inations?)?(id)?|d|targets?|end|nach|vers|hasta")
#: What planners call the two kinds of point.
SITE = re.compile(r"(site|station|depot|base|candidate|supply|store|warehouse|origin)s?|facilit(y|ies)")
PLACE = re.compile(r"(place|demand|district|tract|customer|client|neighbou?rhood|incident|destination)s?")
_SUMMARY = re.compile(r"(grand |sub)?totals?:?|(sum|average|mean|min|max):?", re.IGNORECASE)
#: The words of headers that describe a line of a matrix, and those that may stand between them.
_ATTRIBUTE = re.compile(
    r"(call|incident|trip|count|pop|population|inhabitant|resident|household|people|weight|demand|volume)s?"
    r"|freq(uency)?|priority|cost|capacity|area|density|hour|day|month|year|date|name|label|code|zip"
    r"|(object|geo|[fgou])?id|index|unnamed|lat(itude)?|lon(g|gitude)?|lng|[xy]|[xy]coord|easting|northing"
    r"|(request|event|visit|order|case|person|job|dispatche|callout)s?|emergenc(y|ies)|qty|quantity|wt"
    r"|(work)?load|required|existing|fixed|nearest"
)
_FILLER = re.compile(r"n|no|nr|num|number|of|per|total|annual|daily|avg|point|coord|rate|size|row|zone|km")


def words(title: str) -> list[str]:
    """The words of a header, however they are joined: OriginID and origin_id both give origin and id."""
    return [word.casefold() for word in _WORD.findall(title)]


def check_titles(table: Table, titles: Sequence[str], kind: str) -> None:
    """Point out columns of a matrix that hold something else than times, such as a count of calls."""
    spelled = [tuple(words(title)) for title in titles]
    # "Area 1", "Area 2" and "Area 3" are a series of labels, and so are W, X and Y.
    series = {name for name, count in Counter(spelled).items() if count > 2}
    if ("w",) in spelled or not {("x",), ("y",)} <= set(spelled):
        series |= {("x",), ("y",)}
    named = zip(titles, spelled, strict=True)
    if odd := [title for title, name in named if name not in series and _is_attribute(name)]:
        warn(
            f"{table.origin}: the column {some(odd)} counts as a {kind}, but its header suggests that it "
            f"holds no times. Leave it out with {ignoring(odd)}, or with a narrower pattern"
        )


def check_values(table: Table, titles: Sequence[str], times: Floats, kind: str) -> None:
    """Point out a column of a matrix that is unlike the others: far larger, or the only one of integers."""
    columns = [values[np.isfinite(values)] for values in times.T]
    medians = np.array([np.median(values) if len(values) else 0 for values in columns])
    odd = medians > 30 * (np.median(medians) or np.inf)
    integer = [k for k, values in enumerate(columns) if np.all(np.floor(values) == values)]
    if len(integer) == 1 and len(columns) > 2 and len(np.unique(columns[integer[0]])) > 5:
        odd[integer] = True
    if names := [title for title in compress(titles, odd) if not _is_attribute(words(title))]:
        warn(
            f"{table.origin}: the column {some(names)} counts as a {kind}, but its numbers are unlike those "
            f"of the others. If they are no times, leave it out with {ignoring(names)}"
        )


def _is_attribute(name: Sequence[str]) -> bool:
    known = (any(kind.fullmatch(word) for kind in (_ATTRIBUTE, _FILLER, PLACE, SITE)) for word in name)
    return any(map(_ATTRIBUTE.fullmatch, name)) and all(known)


def check_labels(travel: Travel) -> None:
    for kind, labels in (("place", travel.places), ("site", travel.sites)):
        for odd, cause in (
            (list(filter(_SUMMARY.fullmatch, labels.names)), "it may only sum up the others"),
            (list(filter(is_missing, labels.names)), "it is likely a missing value"),
        ):
            if odd:
                advice = f"If so, leave it out with {ignoring(odd)}"
                warn(f"{travel.table.origin}: {some(odd)} counts as a {kind}, but {cause}. {advice}")


def check_direction(travel: Travel, options: TravelColumns) -> None:
    """A time runs from the site to the place. Point out a table that may have them the other way round."""
    origin = travel.table.origin
    if options.pattern is None:
        if _direction(options.demand) == "from" or _direction(options.site) == "to":
            warn(
                f"{origin}: demand={quoted(options.demand)} and site={quoted(options.site)} suggest times "
                "from the place to the site, but a time runs from the site to the place. Are they swapped?"
            )
        return
    by_place = options.demands is None
    line, column, corner = ("place", "site", options.demand) if by_place else ("site", "place", options.site)
    keys = ("site", "demands") if by_place else ("demand", "sites")
    swap = f"'{keys[0]}={corner}' " * options.header + f"'{keys[1]}={options.pattern}'"
    way = "from the column to the line" if by_place else "from the line to the column"
    taken = f"each line was taken as a {line}, with times {way}. If the lines are the {column}s, give {swap}"
    direction, noun = _direction(corner), "".join(words(corner)[:1])
    if direction == ("from" if by_place else "to") or (SITE if by_place else PLACE).fullmatch(noun):
        warn(f"{origin}: the corner {quoted(corner)} suggests that places and sites are swapped: {taken}")
    elif not direction and _is_square_and_asymmetric(travel):
        warn(f"{origin}: the matrix has the same labels both ways and is not symmetric; {taken}")


def _direction(title: str) -> str | None:
    """Whether the first telling word of a header says "from" or "to"."""
    for word in words(title):
        if _ORIGIN.fullmatch(word) or _DESTINATION.fullmatch(word):
            return "from" if _ORIGIN.fullmatch(word) else "to"
    return None


def _is_square_and_asymmetric(travel: Travel) -> bool:
    if travel.places.names != travel.sites.names:
        return False
    matrix = np.full((len(travel.places.names),) * 2, np.nan)
    matrix[travel.places.index, travel.sites.index] = travel.time
    return not np.array_equal(matrix, matrix.T, equal_nan=True)


def check_unheaded_matrix(table: Table, times: Floats) -> None:
    """Point out labels among the numbers of a matrix that was said to have none."""
    labels, steps = times[:, :2], np.arange(len(times))
    distinct_pairs = np.all(np.floor(labels) == labels) and len(np.unique(labels, axis=0)) == len(times)
    if times.shape[1] == 3 and distinct_pairs and len(np.unique(times[:, 0])) <= len(times) / 2:
        warn(
            f"{table.origin}: the three columns were taken as three sites. If each line is a place, a site "
            "and a time, number their columns, as in demand=1 site=2 time=3"
        )
    elif len(times) > 2 and times[0, 0] in (0, 1) and np.array_equal(times[:, 0], times[0, 0] + steps):
        warn(f"{table.origin}: column 1 was taken as times. If it numbers the places, give demand=1")


def without_zero_lines(travel: Travel, options: TravelColumns) -> Travel:
    """Leave out times of 0 that stand for no data: nothing lies right beside each of several others."""
    zero, origin = travel.time == 0, travel.table.origin
    if not zero.any():
        return travel
    places, sites = travel.places, travel.sites
    # A matrix may have several lines for a place, one for each call.
    by_place = travel.line if options.pattern and options.demands is None else places.index
    by_site = travel.line if options.demands is not None else sites.index
    empty = np.zeros(len(zero), dtype=np.bool_)
    for labels, groups, others, what in (
        (places, by_place, sites.index, "from every site to"),
        (sites, by_site, places.index, "to every place from"),
    ):
        all_zero = (_zeros(zero, groups, others) > 1) & (np.bincount(groups, ~zero) == 0)
        if (found := all_zero[groups]).any():
            names = [labels.names[k] for k in np.unique(labels.index[found])]
            warn(
                f"{origin}, {travel.table.line(travel.line[np.argmax(found)])}: the time is 0 {what} "
                f"{some(names)}. That is taken for no data, not for certain cover, and left out"
            )
            empty |= found
    return travel.only(~empty)


def check_zeros(travel: Travel, is_log: bool) -> None:
    """Point out the remaining times of 0 that may stand for no data."""
    zero, table = travel.time == 0, travel.table
    if not zero.any():
        return
    if is_log:
        warn(
            f"{table.origin}, {table.line(travel.line[np.argmax(zero)])}: a trip of no time counts as "
            f"on time ({zero.sum():,} in all). If such trips were not timed, bad_lines=skip leaves them out"
        )
    elif len(several := np.flatnonzero(_zeros(zero, travel.places.index, travel.sites.index) > 1)):
        names = some([travel.places.names[k] for k in several])
        warn(f"{table.origin}: several sites reach {names} in no time. If 0 means no route, give no_route=0")


def _zeros(zero: Bools, groups: Ints, others: Ints) -> Ints:
    """For each group, the number of different others with which it has a time of 0."""
    base = int(others.max()) + 1
    return np.bincount(np.unique(groups[zero] * base + others[zero]) // base, minlength=int(groups.max()) + 1)


def check_sentinel(travel: Travel, horizon: float) -> None:
    """Point out a longest time such as 9999 that the model would take for a route worth having."""
    longest = travel.time[np.isfinite(travel.time)].max(initial=0)
    if longest <= horizon and re.fullmatch(r"9{3,}(\.9+)?", f"{longest:.15g}"):
        warn(
            f"{travel.table.origin}: the longest time, {longest:.15g}, is near enough to cover a place. "
            f"If it stands for no route, give no_route={longest:.15g}"
        )


def check_unit(travel: Travel, key: str, limit: float, options: TravelColumns) -> None:
    """Point out a limit that is so far from the times that it may be in another unit."""
    times = travel.time[np.isfinite(travel.time) & (travel.time > 0)]
    if not len(times):
        return
    usual, late = np.median(times), times > limit
    if key == "limit" and not late.any():
        sign = "no trip is late"
    elif np.all(travel.time > limit):
        sign = "every time is longer than that"
    elif limit > 10 * usual:
        sign = f"that is over ten times the median time, {usual:.3g}"
    else:
        return
    unit = (
        "the table's unit, which is minutes for durations such as 0:07:30"
        if options.start is None
        else "minutes"
    )
    warn(
        f"{travel.table.origin}: {key} is {limit:g}, and {sign}. The times run from {times.min():.6g} to "
        f"{times.max():.6g}, and {key} is in {unit}"
    )


def check_cut_off(travel: Travel) -> None:
    """Routing tools drop the pairs beyond a cut-off, and with them every place that has no others."""
    listed, n_places = len(travel.pairs[0]), len(travel.places.names)
    if n_places >= _MANY_PLACES and listed < 0.9 * (possible := n_places * len(travel.sites.names)):
        warn(
            f"{travel.table.origin}: only {listed:,} of the {possible:,} pairs have a time, and the longest "
            f"is {travel.time.max():.6g}. If the table was cut off there, places beyond it are missing; "
            "name a table of all places with places=FILE"
        )
