"""The runs that an experiment lists, and how the command line narrows or changes them."""

import itertools
from collections.abc import Iterable, Sequence

from ruscp_bench.formatting import shortened
from ruscp_bench.problem.errors import InputError, unknown
from ruscp_bench.sweeps.config import GROUPS, LABEL_KEYS
from ruscp_bench.sweeps.overrides import Axis, Overrides, normalised

_SECTIONS = ("cases", "methods", "seeds")


def listed_runs(sweep: object) -> list[Overrides]:
    """Every case with every method and every seed. A list inside one gives a run for each of its values."""
    if sweep is None:
        return [{}]
    if not isinstance(sweep, dict):
        raise InputError(f"sweep must hold the lists {', '.join(_SECTIONS)}")
    for name, section in sweep.items():
        if name not in _SECTIONS:
            raise unknown("section of sweep", str(name), _SECTIONS)
        if not isinstance(section, list) or not section:
            raise InputError(f"sweep.{name} must be a list with at least one item")
    cases, methods = (_expanded(name, sweep.get(name, [{}])) for name in ("cases", "methods"))
    seeds = [{"seed": seed} for seed in sweep.get("seeds", [])] or [{}]
    runs = []
    for case, seed, method in itertools.product(cases, seeds, methods):
        run = {**case, **seed, **method}
        if len(run) < len(case) + len(seed) + len(method):
            twice = next(key for key in run if sum(key in part for part in (case, seed, method)) > 1)
            raise InputError(f"{twice} is set in more than one of sweep.cases, sweep.methods and sweep.seeds")
        runs.append(run)
    return runs


def overridden(runs: list[Overrides], axes: Iterable[Axis]) -> list[Overrides]:
    """Apply the command line. A value that the experiment lists narrows it; any other changes it."""
    # A fixed order, so that the result does not depend on that of the arguments.
    rank = {key: number for number, key in enumerate(("instance", *GROUPS))}
    for axis in sorted(axes, key=lambda axis: (rank.get(axis[0][0], len(rank)), axis[0][0])):
        runs = [run for key, value in axis for run in _with_value(runs, key, value)]
    return runs


def _with_value(runs: Sequence[Overrides], key: str, value: object) -> list[Overrides]:
    def lists_it(run: Overrides) -> bool:
        # By type too, since True == 1.
        return key in run and run[key] == value and isinstance(run[key], bool) == isinstance(value, bool)

    if any(map(lists_it, runs)):
        runs = [run for run in runs if key not in run or lists_it(run)]
    elif key == "solver":  # One solver's raw parameters mean nothing to another.
        runs = [
            {k: v for k, v in run.items() if "solver" not in run or not k.startswith("solver.params")}
            for run in runs
        ]
    return [{**run, key: value} for run in runs]


def _choices(key: str, value: object) -> list[object]:
    """A list of labels is one value, so it takes a list of lists to sweep over them."""
    if not isinstance(value, list) or (key in LABEL_KEYS and not any(isinstance(v, list) for v in value)):
        return [value]
    return value


def _expanded(name: str, items: Sequence[object]) -> list[Overrides]:
    runs: list[Overrides] = []
    for number, item in enumerate(items, start=1):
        if not isinstance(item, dict):
            found = shortened(repr(item))
            raise InputError(f"item {number} of sweep.{name} must be {{key: value, ...}}, not {found}")
        choices = [_choices(key, value) for key, value in item.items()]
        if not all(choices):
            raise InputError(f"item {number} of sweep.{name} has an empty list")
        runs += [dict(map(normalised, map(str, item), values)) for values in itertools.product(*choices)]
    return runs
