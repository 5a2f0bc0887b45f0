"""A plan on the map: chosen sites, and places coloured by worst-case coverage."""

from collections.abc import Iterable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke

from ruscp_bench.formatting import counted, percentage, shortened
from ruscp_bench.planning.plan import Plan
from ruscp_bench.problem import InputError, Instance
from ruscp_bench.problem.arrays import Floats, Ints
from ruscp_bench.problem.problem import DEFAULT_ALPHA, DEFAULT_GAMMA
from ruscp_bench.sources.notices import some, warn
from ruscp_bench.sources.travel.coordinates import Coordinates, Points

#: With more chosen sites than this, their names would hide the map.
_MOST_NAMES = 40


def plot_plan(
    instance: Instance,
    columns: Iterable[object],
    coordinates: Coordinates,
    *,
    alpha: float = DEFAULT_ALPHA,
    gamma: int = DEFAULT_GAMMA,
    require: Sequence[str] = (),
    forbid: Sequence[str] = (),
    uncoverable: str = "infeasible",
    budget: float | None = None,
) -> Figure:
    """Draw a plan on the map. Places that fall short are crosses, and skipped ones are squares.

    The area of a place's mark grows with its weight.

    Parameters
    ----------
    instance, columns, alpha, gamma, require, forbid, uncoverable, budget
        As for `verify`.
    coordinates
        Where the places and sites lie.

    Returns
    -------
    A Matplotlib figure.
    """
    plan = Plan(instance, columns, alpha, gamma, require, forbid, uncoverable, budget)
    return draw_plan(plan, coordinates)


def draw_plan(plan: Plan, coordinates: Coordinates) -> Figure:
    instance = plan.instance
    places = _positions(coordinates.places, instance.rows, "places")
    sites = _positions(coordinates.sites, instance.columns, "sites")
    if np.isnan(places).all() and np.isnan(sites).all():
        raise InputError(f"the coordinates name none of the places and sites of {instance.name}")
    figure = Figure(figsize=(7.5, 7), layout="compressed")
    axes = figure.subplots()
    _draw_places(figure, axes, places, plan)
    _draw_sites(axes, sites, plan)
    _frame(axes, np.vstack([places, sites]), coordinates.geographic)
    axes.set_title(_title(plan), parse_math=False, fontsize=11)
    note = "The area of a place's mark shows its weight." if np.ptp(instance.weight) else None
    figure.legend(loc="outside lower center", ncols=3, frameon=False, title=note)
    return figure


def _positions(points: Points, labels: Sequence[str], kind: str) -> Floats:
    if absent := [label for label in labels if label not in points]:
        warn(f"{len(absent):,} of the {kind} have no coordinates and are not drawn: {some(absent)}")
    return np.array([points.get(label, (np.nan, np.nan)) for label in labels])


def _draw_places(figure: Figure, axes: Axes, places: Floats, plan: Plan) -> None:
    result, skipped, alpha = plan.coverage, plan.problem.skipped, _asked(plan, plan.problem.alpha).min()
    size, covered = _areas(plan.instance.weight), result.covered
    # The scale starts at alpha, or a few hopeless places would flatten every difference that matters.
    scale, (x, y) = Normalize(min(alpha, 0.999), 1), places[covered].T
    dots = axes.scatter(
        x, y, size[covered], result.worst_case[covered], norm=scale, edgecolors="0.35", linewidths=0.3
    )
    axes.scatter([], [], 40, "white", edgecolors="0.35", label="covered place")
    figure.colorbar(dots, ax=axes, label="worst-case coverage", shrink=0.8)
    if (short := ~covered & ~skipped).any():
        x, y = places[short].T
        label = "place that falls short" if plan.budget is None else "place left out"
        axes.scatter(x, y, 1.3 * size[short], "#D55E00", marker="X", linewidths=0, label=label)
    if skipped.any():
        x, y = places[skipped].T
        axes.scatter(
            x, y, 1.3 * size[skipped], "none", marker="s", edgecolors="#D55E00", label="skipped place"
        )


def _areas(weight: Floats) -> Floats:
    """In proportion to the weights, but for a least area that keeps every place visible."""
    usual = float(np.clip(9000 / len(weight), 4, 60))
    if not np.ptp(weight):
        return np.full(len(weight), usual)
    scale = float(min(1.5 * usual / weight.mean(), 600 / weight.max()))
    return np.maximum(scale * weight, usual / 6)


def _draw_sites(axes: Axes, sites: Floats, plan: Plan) -> None:
    chosen, required, forbidden = plan.chosen, plan.problem.required, plan.problem.forbidden
    for label, shown, size, face, edge, marker in (
        ("site not chosen", ~chosen & ~forbidden, 45, "none", "0.45", "^"),
        ("forbidden site", ~chosen & forbidden, 45, "0.8", "0.8", "v"),
        ("chosen site", chosen & ~required, 150, "black", "white", "^"),
        ("required site", chosen & required, 150, "#CC79A7", "black", "^"),
    ):
        if shown.any():
            x, y = sites[shown].T
            axes.scatter(x, y, size, face, marker=marker, edgecolors=edge, label=label, zorder=3)
    labels = plan.instance.columns
    for j in np.flatnonzero(chosen & ~np.isnan(sites[:, 0])).tolist() if chosen.sum() <= _MOST_NAMES else ():
        axes.annotate(
            shortened(labels[j], 24),
            tuple(sites[j]),
            xytext=(0, 9),
            textcoords="offset points",
            ha="center",
            fontsize=8.5,
            parse_math=False,
            path_effects=[withStroke(linewidth=2.5, foreground="white")],
        )


def _frame(axes: Axes, points: Floats, geographic: bool) -> None:
    # Away from the equator, a degree of longitude is shorter than one of latitude.
    stretch = 1 / max(np.cos(np.radians(np.nanmean(points[:, 1]))), 0.05) if geographic else 1
    axes.set_aspect(stretch, adjustable="datalim")
    axes.set(xlabel="longitude" if geographic else "x", ylabel="latitude" if geographic else "y")
    axes.ticklabel_format(useOffset=False)
    axes.locator_params(nbins=6)
    axes.margins(0.07)


def _title(plan: Plan) -> str:
    alpha, gamma = (
        f"{values.min():.10g}" + (f" to {values.max():.10g}" if np.ptp(values) else "")
        for values in (_asked(plan, plan.problem.alpha), _asked(plan, plan.problem.gamma))
    )
    skipped = f"; {counted(len(plan.skipped), 'place')} skipped" if plan.skipped else ""
    share = f"; {percentage(plan.assessment.covered_share)} of the weight covered" * plan.shows_weight
    return f"{plan.headline('sites')}\nalpha = {alpha}, gamma = {gamma}{share}{skipped}"


def _asked(plan: Plan, values: Floats | Ints) -> Floats | Ints:
    """The values of the rows that the plan must cover, if there are any."""
    return values if plan.problem.skipped.all() else values[~plan.problem.skipped]
