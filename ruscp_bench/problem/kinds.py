"""The kinds of problem, and what each calls its parts. Results of two kinds are never pooled."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Kind:
    """A kind of problem, in words.

    Attributes
    ----------
    name, title
        For a file's name, and for a heading.
    objective, solution
        What is minimised, and what an allowed set of columns is called.
    qualifier
        Follows a method's name where it could be taken for the same method on another kind.
    """

    name: str
    title: str
    objective: str
    solution: str
    qualifier: str = ""


COVERING = Kind("covering", "Robust set covering", "cost", "cover")
BUDGET = Kind("budget", "The most coverage for a budget", "uncovered weight", "plan", " with a budget")
KINDS = (COVERING, BUDGET)


def kind_of(budget: float | None) -> Kind:
    """The kind of a problem or run with this `budget`, which a table gives as NaN where there is none."""
    return COVERING if budget is None or math.isnan(budget) else BUDGET
