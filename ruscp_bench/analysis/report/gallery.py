"""The figures of a report, as files. The page's template has their headings and captions."""

import gc
import multiprocessing
import os
import re
import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

import pandas as pd

from ruscp_bench.analysis import figures
from ruscp_bench.analysis.figures.canvas import rendered
from ruscp_bench.problem import InputError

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


@contextmanager
def drawing(runs: pd.DataFrame, formats: Sequence[str], **known: object) -> Iterator[Iterator[Picture]]:
    """Every figure in each of `formats`, and in SVG. Other processes draw while the block does its work."""
    jobs: list[tuple[str, str, dict[str, Any]]] = []
    for position, solver in enumerate(sorted(runs["solver"].unique()), 1):
        name = solver if re.fullmatch(r"[a-z0-9_]{1,40}", solver) else f"solver-{position}"
        for kind, keys in _KINDS.items():
            jobs.append((kind, f"{kind}-{name}", {"solver": solver} | {key: known[key] for key in keys}))
    jobs.append(("price", "price", {}))
    draw = partial(_picture, runs, {"svg", *formats})
    # Drawing takes most of a report's time, and only a forked process starts quickly enough to share it.
    if sys.platform != "linux" or multiprocessing.current_process().daemon:
        yield (draw(*job) for job in jobs)
        return
    with multiprocessing.get_context("fork").Pool(min(len(os.sched_getaffinity(0)), 4), _start) as pool:
        # The speed-ups need SciPy, which this process imports for the tables anyway.
        started = [None if job[0] == "speedups" else pool.apply_async(draw, job) for job in jobs]
        yield (result.get() if result else draw(*job) for job, result in zip(jobs, started, strict=True))


def _start() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    gc.disable()  # a worker draws a few figures and ends


def _picture(runs: pd.DataFrame, formats: set[str], kind: str, stem: str, keys: dict[str, Any]) -> Picture:
    try:
        figure = getattr(figures, f"plot_{kind}")(runs, **keys)
    except InputError as nothing_to_show:
        return Picture(kind, keys.get("solver"), stem, {}, str(nothing_to_show))
    return Picture(kind, keys.get("solver"), stem, {name: rendered(figure, name) for name in formats}, "")


def is_figure_file(name: str) -> bool:
    """Whether a report could have written a file of this name."""
    return bool(re.fullmatch(rf"(price|({'|'.join(_KINDS)})-([a-z0-9_]+|solver-\d+))\.(svg|pdf|png)", name))
