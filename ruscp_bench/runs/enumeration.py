"""The check of a formulation against enumeration, for those who write one."""

import math
import tempfile
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import numpy as np

from ruscp_bench.formulations import FORMULATIONS, Formulation
from ruscp_bench.problem import Instance, Problem
from ruscp_bench.problem.assessment import assess, infeasibility
from ruscp_bench.problem.parameters import check_integer
from ruscp_bench.runs.solve import SOLVERS, named, solve
from ruscp_bench.solvers import Solver
from ruscp_bench.sources import write_instance

_SECONDS_EACH = 10.0


def check_formulation(
    formulation: str | Formulation, *, solver: str | Solver = "scip", problems: int = 100, seed: int = 0
) -> bool:
    """Solve small random problems, compare each answer with enumeration, and print the smallest that fails.

    The problems have ties, near ties, probabilities of 0 and 1, free columns, and an alpha and a gamma for
    each row. One that fails is shrunk for as long as it still fails, and printed as an instance table.

    Parameters
    ----------
    formulation, solver
        As for `solve`.
    problems, seed
        How many feasible problems to try, and which. The same seed gives the same problems.

    Returns
    -------
    Whether every answer was right.
    """
    check_integer("problems", problems, 1)
    check_integer("seed", seed, 0)
    method = named("formulation", formulation, FORMULATIONS), named("solver", solver, SOLVERS)
    method[1].version()  # A solver that cannot run is no fault of the formulation.
    for instance in sorted(_feasible_instances(problems, seed), key=lambda instance: instance.n_pairs):
        if fault := _fault(instance, *method):
            instance, fault = _shrunk(instance, fault, *method)
            print(f"{method[0].name} fails on {method[1].name}: {fault}\n\n{_as_table(instance)}")
            return False
    print(f"{method[0].name} agrees with enumeration on {problems} problems, on {method[1].name}.")
    return True


def random_instance(seed: int, n_rows: int, n_columns: int) -> Instance:
    """By turns: round numbers that tie, with zeros and ones; identical columns; and generic numbers."""
    rng, shape = np.random.default_rng(seed), (n_rows, n_columns)
    if seed % 3 == 0:
        p = rng.choice([0, 0, 0.01, 0.05, 0.1, 0.2, 0.25, 0.5, 1], shape)
        upper = np.maximum(p, rng.choice([0, 0, 0.05, 0.1, 0.2, 0.5, 1], shape))
        cost = rng.choice([0, 1, 1, 2, 2.5, 3, 7], n_columns)
        alpha = rng.choice([0.5, 0.8, 0.9, 0.9, 0.95, 0.99, 1], n_rows)
    elif seed % 3 == 1:
        p = np.full(shape, 0.2)
        upper = rng.choice([0.25, 0.5], shape)
        cost, alpha = np.ones(n_columns), np.full(n_rows, rng.choice([0.95, 0.98]))
    else:
        p = rng.uniform(0, 0.45, shape).round(3)
        upper = p + rng.uniform(0, 0.3, shape).round(3)
        cost, alpha = rng.integers(5, 20, n_columns), rng.choice([0.8, 0.9, 0.95, 0.98], n_rows)
    listed = rng.random(shape) < 0.85
    gamma = rng.choice([0, 1, 1, 2, 3, 20], n_rows)
    (i, j), rows, columns = np.nonzero(listed), range(n_rows), range(n_columns)
    pairs = i, j, p[listed], (upper - p).round(3)[listed]
    return Instance.from_pairs(*pairs, cost=cost, alpha=alpha, gamma=gamma, rows=rows, columns=columns)


def near_tie_instance(seed: int, n_rows: int, n_columns: int) -> Instance:
    """Roots of ``1 - alpha``, rounded or disturbed, so that many sets miss or cover a row by a hair."""
    rng, shape = np.random.default_rng(seed), (n_rows, n_columns)
    alpha = rng.choice([0.8, 0.9, 0.9, 0.95, 0.99, 0.999])
    parts = rng.choice([2, 3, 4, 6, 12])
    nominal = rng.integers(1, parts // 2 + 2, shape)
    deviated = np.maximum(nominal - rng.integers(0, 3, shape), 0)
    p, upper = (1 - alpha) ** (np.array([nominal, deviated]) / parts)
    if seed % 2:
        p, upper = np.round([p, upper], rng.integers(4, 9))
    else:
        size = 10 ** rng.uniform(-8.5, -4, (2, *shape))
        p, upper = np.minimum([p, upper] * (1 + rng.choice([-1, 0, 1, 1], size.shape) * size), 1)
    i, j = np.nonzero(rng.random(shape) < 0.9)
    cost, gamma = rng.integers(1, 40, n_columns), np.full(n_rows, rng.choice([0, 0, 1, 1, 2]))
    pairs = i, j, p[i, j], np.maximum(upper - p, 0)[i, j]
    rows, columns = range(n_rows), range(n_columns)
    return Instance.from_pairs(*pairs, cost=cost, alpha=alpha, gamma=gamma, rows=rows, columns=columns)


def _feasible_instances(count: int, seed: int) -> Iterator[Instance]:
    rng = np.random.default_rng(seed)
    while count:
        draw = near_tie_instance if count % 4 == 0 else random_instance
        instance = draw(*rng.integers((0, 1, 2), (2**32, 6, 9)).tolist())
        if not infeasibility(Problem.of(instance)):
            count -= 1
            yield instance


def _fault(instance: Instance, formulation: Formulation, solver: Solver) -> str | None:
    """What is wrong with the answer. Enumeration works on the probabilities, and not on their logarithms."""
    problem, sets = Problem.of(instance), np.array(list(product([False, True], repeat=instance.n_columns)))
    best = next(
        (one for one in sets[np.argsort(sets @ instance.cost)] if not assess(problem, one).fault), None
    )
    if best is None:
        return None
    optimum = float(best @ instance.cost)
    truth = f"the optimum is {optimum:g}, with {[instance.columns[j] for j in np.flatnonzero(best)]}."
    try:
        answer = solve(instance, formulation=formulation, solver=solver, time_limit=_SECONDS_EACH)
    except Exception as error:
        return f"it raises {type(error).__name__}: {error}. Here {truth}"
    if answer.status != "optimal":
        return f"its status is {answer.status}, but {truth} {answer.message or ''}".strip()
    if not math.isclose(answer.objective or 0, optimum):
        return f"it calls {list(answer.columns)} optimal at {answer.objective:g}, but {truth}"
    if (answer.lp_bound or 0) > optimum + 1e-5:
        return f"its LP bound is {answer.lp_bound:g}, but {truth}"
    return None


def _shrunk(instance: Instance, fault: str, formulation: Formulation, solver: Solver) -> tuple[Instance, str]:
    for smaller in _smaller(instance):
        if still := _fault(smaller, formulation, solver):
            return _shrunk(smaller, still, formulation, solver)
    return instance, fault


def _smaller(instance: Instance) -> Iterator[Instance]:
    """The instance less one row, one column or one pair. What no pair is left for goes too."""
    drops = [instance.row == i for i in range(instance.n_rows)]
    drops += [instance.column == j for j in range(instance.n_columns)]
    for drop in (*drops, *np.eye(instance.n_pairs, dtype=np.bool_)):
        rows, i = np.unique(instance.row[~drop], return_inverse=True)
        columns, j = np.unique(instance.column[~drop], return_inverse=True)
        if len(rows) and (drop.any() or len(columns) < instance.n_columns):
            yield Instance.from_pairs(
                i,
                j,
                instance.p[~drop],
                instance.deviation[~drop],
                cost=instance.cost[columns],
                alpha=instance.alpha[rows],
                gamma=instance.gamma[rows],
                rows=[instance.rows[k] for k in rows],
                columns=[instance.columns[k] for k in columns],
            )


def _as_table(instance: Instance) -> str:
    with tempfile.TemporaryDirectory() as folder:
        write_instance(instance, path := Path(folder, "instance.csv"))
        return path.read_text().rstrip()
