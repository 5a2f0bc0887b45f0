"""The plans of the table of best known covers, each on the very problem that its line describes."""

import math
from pathlib import Path

from ruscp_bench.planning.plan import Plan
from ruscp_bench.problem import InputError
from ruscp_bench.sources import load_instance
from ruscp_bench.sources.libraries.best_known import BestKnown, bundled_best_known, bundled_table
from ruscp_bench.sources.notices import some


def find_known(start: str) -> BestKnown:
    """The bundled line whose `problem_hash` begins with `start`."""
    found = [entry for digest, entry in bundled_best_known().items() if digest.startswith(start)]
    if not found:
        raise InputError(f"known: no problem_hash in {bundled_table()} begins with {start!r}")
    if len(found) > 1:
        hashes = some([entry.problem_hash for entry in found], 4)
        raise InputError(f"known: {start!r} begins more than one problem_hash: {hashes}")
    return found[0]


def known_plan(entry: BestKnown, path: Path) -> Plan:
    """The line's cover, on the instance at `path`."""
    plan = Plan(load_instance(path, entry.uncertainty_model()), entry.columns, entry.alpha, entry.gamma)
    if plan.problem.content_hash != entry.problem_hash:
        raise InputError(f"{path} does not give the problem {entry.name}: its problem_hash differs")
    return plan


def check_known(entry: BestKnown, plan: Plan) -> None:
    """Raise `InputError` unless the plan covers every row, on the probabilities, at the line's cost."""
    try:
        cost, faults = plan.cost, plan.faults()
    except InputError as error:
        raise InputError(f"{entry.name}: {error}") from None
    if not math.isclose(cost, entry.cost):
        faults.append(f"The cover costs {cost:.12g}, and not {entry.cost:.12g}.")
    if faults:
        raise InputError(f"{entry.name}: {' '.join(faults)}")
