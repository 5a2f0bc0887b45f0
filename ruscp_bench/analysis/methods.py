"""Tell methods apart by their settings, and give each a short label."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence

import pandas as pd

#: Runs that differ in any of these belong to different methods.
SETTINGS = ["solver", "formulation", "formulation_options", "solver_options", "threads", "gap_limit"]
#: The formulations with a fixed place and style; any others follow by name. The analysis must work without
#: Numba, so it cannot import `formulations.FORMULATIONS`, to whose order a test holds this one.
FORMULATIONS = ("compact", "cuts", "compact_strong", "cuts_strong", "atamturk_extended", "atamturk_cuts")
#: The compact model and the cutting-plane scheme that meet on equal terms.
LEVELS = {"plain": ("compact", "cuts"), "strengthened": ("compact_strong", "cuts_strong")}
#: The solver options of our own, as opposed to raw parameters.
AXES = ("lazy", "preset")
_PRESETS = ("default", "branching")
_UNSET = "unset"


def with_presets(runs: pd.DataFrame) -> pd.DataFrame:
    """Give every run its `solver_preset`, and `solver_options` that name it only where `hints` does not.

    So a preset is one method's whether it was asked for or followed from `hints`.
    """
    variants = runs.groupby(SETTINGS, sort=False).ngroup()
    columns = []
    for _, own in runs[["formulation_options", "solver_options", "solver_preset"]].groupby(variants):
        formulation, solver, _ = own.iloc[0]
        implied = "branching" if options(formulation).get("hints") == "true" else "default"
        stored = json.loads(solver or "{}")
        asked = stored.get("preset", "auto")
        # A plug-in's model can ask for the preset, which a run that built no model does not know.
        preset = asked if asked in _PRESETS else min(set(own["solver_preset"].unique()) - {""} or [implied])
        if asked in ("auto", *_PRESETS) and (asked, preset) != ("auto", implied):
            stored.pop("preset", None)
            stored |= {} if preset == implied else {"preset": preset}
            solver = json.dumps(stored, sort_keys=True, ensure_ascii=False)
        columns.append((solver, preset))
    table = pd.DataFrame(columns, columns=["solver_options", "solver_preset"], dtype="str")
    return runs.assign(**table.iloc[variants].set_axis(runs.index))


def method_labels(runs: pd.DataFrame) -> list[str]:
    """Each run's formulation, followed by the settings in which it departs from its other variants."""
    settings = list(map(tuple, runs[SETTINGS].to_numpy()))
    variants = list(dict.fromkeys(settings))
    labels = {}
    taken: Counter[tuple[str, str]] = Counter()
    for variant in variants:
        solver, formulation = variant[:2]
        # Formulation options are compared across solvers, so that a label means the same on each.
        namesakes = {other[2] for other in variants if other[1] == formulation}
        on_solver = {other[3:] for other in variants if other[:2] == (solver, formulation)}
        words = _departures(options(variant[2]), [options(text) for text in namesakes])
        words += _departures(_solver_settings(*variant[3:]), [_solver_settings(*s) for s in on_solver])
        # An axis is named wherever it varies on the solver, and not only among one formulation's variants.
        everywhere = [options(other[3]).items() for other in variants if other[0] == solver]
        axes = [item for item in options(variant[3]).items() if item[0] in AXES]
        words += ["=".join(item) for item in axes if any(item not in other for other in everywhere)]
        label = f"{formulation} ({', '.join(words)})" if words else formulation
        # Settings can differ and still print alike, as 1 and "1" do. They must not be merged.
        taken[solver, label] += 1
        labels[variant] = label if taken[solver, label] == 1 else f"{label} #{taken[solver, label]}"
    return [labels[variant] for variant in settings]


def method_order(runs: pd.DataFrame) -> list[str]:
    """The labels of the methods in `runs`, in the order in which every table and figure shows them."""
    rank = {name: position for position, name in enumerate(FORMULATIONS)}
    pairs = map(tuple, runs[["formulation", "method"]].drop_duplicates().to_numpy())
    ordered = sorted(pairs, key=lambda pair: (rank.get(pair[0], len(rank)), pair))
    return list(dict.fromkeys(method for _, method in ordered))


def options(text: str) -> dict[str, str]:
    """A stored JSON object of options, with each value as it would be typed."""
    stored = json.loads(text) if text else {}
    return {key: value if isinstance(value, str) else json.dumps(value) for key, value in stored.items()}


def raw_parameters(solver_options: str) -> dict[str, str]:
    return {key: value for key, value in options(solver_options).items() if key not in AXES}


def _solver_settings(solver_options: str, threads: float, gap_limit: float) -> dict[str, str]:
    return {**raw_parameters(solver_options), "threads": f"{threads:g}", "gap_limit": f"{gap_limit:g}"}


def _departures(own: Mapping[str, str], variants: Sequence[Mapping[str, str]]) -> list[str]:
    """``key=value`` for every option but those at the one value that the variants use most."""
    words = []
    for key in sorted({key for variant in variants for key in variant}):
        value = own.get(key, _UNSET)
        counts = Counter(variant.get(key, _UNSET) for variant in variants)
        is_usual = all(count < counts[value] for other, count in counts.items() if other != value)
        # An option that most variants set is worth a word when it is missing; otherwise silence says it.
        is_plain = value == _UNSET and counts[value] == max(counts.values())
        if not (is_usual or is_plain):
            words.append(f"{key}={value}")
    return words
