"""Small random problems, and their answers by enumeration in rational arithmetic."""

from fractions import Fraction
from itertools import combinations, product
from math import prod

import numpy as np

from ruscp_bench import formulations
from ruscp_bench.problem import Problem
from ruscp_bench.runs.enumeration import near_tie_instance, random_instance

SOLVERS = ("scip", "gurobi", "highs")
FORMULATIONS = tuple(formulations.FORMULATIONS)


def random_problem(seed, n_rows=4, n_columns=8):
    return Problem.of(random_instance(seed, n_rows, n_columns))


def near_ties(count, first_seed=0):
    """Feasible problems in which many sets miss a row by a hair, each with its seed and its optimum."""
    seed = first_seed
    while count:
        problem = Problem.of(near_tie_instance(seed, 2 + seed % 3, 4 + seed // 6 % 4))
        if (best := optimum(problem)) is not None:
            count -= 1
            yield seed, problem, best
        seed += 1


def all_sets(n_columns):
    return np.array(list(product([False, True], repeat=n_columns)))


def covers_by_row(problem):
    """For every set of `all_sets` and every row, whether no choice of gamma deviations uncovers the row."""
    instance = problem.instance
    sets = all_sets(instance.n_columns)
    result = np.zeros((len(sets), instance.n_rows), dtype=bool)
    for i in range(instance.n_rows):
        pairs = range(instance.indptr[i], instance.indptr[i + 1])
        low = {k: _exact(instance.p[k]) for k in pairs}
        high = {k: low[k] + _exact(instance.deviation[k]) for k in pairs}
        allowed = (1 - _exact(problem.alpha[i])) * (1 + Fraction(1, 10**9))
        known = {}
        for number, chosen in enumerate(sets):
            own = tuple(k for k in pairs if chosen[instance.column[k]])
            if own not in known:
                # A superset of a cover is a cover, and its subsets came earlier.
                known[own] = any(known[own[:q] + own[q + 1 :]] for q in range(len(own))) or all(
                    prod(high[k] if k in worst else low[k] for k in own) <= allowed
                    for worst in combinations(own, min(int(problem.gamma[i]), len(own)))
                )
            result[number, i] = known[own]
    return result


def covers(problem):
    return all_sets(problem.instance.n_columns)[covers_by_row(problem).all(axis=1)]


def optimum(problem):
    """The least cost of a cover, or None."""
    found = covers(problem)
    return float((found @ problem.instance.cost).min()) if len(found) else None


def feasible_problems(seeds, **size):
    for seed in seeds:
        problem = random_problem(seed, **size)
        if len(found := covers(problem)):
            yield problem, found


def _exact(number):
    return Fraction(repr(float(number)))
