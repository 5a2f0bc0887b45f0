"""The figures of a report, as files. The page's template has their headings and captions."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import pandas as pd
from matplotlib.figure import Figure

from ruscp_bench.analysis import figures
from ruscp_bench.analysis.figures.answer import plot_answer
from ruscp_bench.analysis.figures.canvas import rendered
from ruscp_bench.analysis.table import only_kind
from ruscp_bench.problem import InputError
from ruscp_bench.problem.kinds import COVERING

#: Each `figures.plot_KIND` that is drawn for every solver, in the page's order, with its further arguments.
_KINDS = {
    "speedups": ["shift"],
    "profile": ["shift"],
    "solved": [],
    "scatter": ["shift"],
    "winners": ["shift"],
    "bounds": ["trace"],
    "phases": [],
    "trend": ["shift"],
}


class Picture(NamedTuple):
    """A figure as `files` by extension, or the `reason` why there is none. `stem` names the files."""

    kind: str
    solver: str | None
    stem: str
    files: dict[str, bytes]
    reason: str


def pictures(runs: pd.DataFrame, formats: Sequence[str], **known: object) -> Iterator[Picture]:
    """Every figure in each of `formats`, and in SVG. `known` has the figures' further arguments."""
    yield _picture(runs, formats, plot_answer, "answer", shift=known["shift"])
    for position, solver in enumerate(sorted(runs["solver"].unique()), 1):
        name = solver if re.fullmatch(r"[a-z0-9_]{1,40}", solver) else f"solver-{position}"
        for kind, keys in _KINDS.items():
            arguments = {key: known[key] for key in keys}
            yield _picture(
                runs, formats, getattr(figures, f"plot_{kind}"), f"{kind}-{name}", solver=solver, **arguments
            )
    if only_kind(runs) is COVERING:
        yield _picture(runs, formats, figures.plot_price, "price")


def _picture(
    runs: pd.DataFrame, formats: Sequence[str], plot: Callable[..., Figure], stem: str, **keys: Any
) -> Picture:
    kind = stem.partition("-")[0]
    try:
        figure = plot(runs, **keys)
    except InputError as nothing_to_show:
        return Picture(kind, keys.get("solver"), stem, {}, str(nothing_to_show))
    files = {extension: rendered(figure, extension) for extension in {"svg", *formats}}
    return Picture(kind, keys.get("solver"), stem, files, "")


def is_figure_file(name: str) -> bool:
    """Whether a report could have written a file of this name."""
    return bool(
        re.fullmatch(rf"(answer|price|({'|'.join(_KINDS)})-([a-z0-9_]+|solver-\d+))\.(svg|pdf|png)", name)
    )
