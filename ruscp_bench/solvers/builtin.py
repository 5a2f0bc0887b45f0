"""The solvers that come with the package, as settings. Importing this loads none of them."""

import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, ClassVar, Literal, get_args

from ruscp_bench.model import Clock, Model
from ruscp_bench.solvers.solver import Controls, Outcome, Parameter, SolverUnavailable

Lazy = Literal["callback", "resolve"]
Preset = Literal["auto", "default", "branching"]
Branching = Literal["auto", "stiffness", "scip"]
CutsAs = Literal["auto", "rows", "constraints"]


#: A stored run names such an option only where it is not ``auto``, so older runs keep their hash.
_AUTO = {"implied": "auto"}
_CHOICES = {"lazy": Lazy, "preset": Preset, "branching": Branching, "cuts_as": CutsAs}


@dataclass(frozen=True)
class Builtin:
    """A solver whose adapter is the module ``solvers.PACKAGE.solve``, with `probe` and `solve`."""

    name: ClassVar[str]
    _package: ClassVar[str]
    _advice: ClassVar[str]
    params: Mapping[str, Parameter] = field(default_factory=dict)
    lazy: Lazy = field(default="callback", kw_only=True, metadata={"implied": "callback"})
    preset: Preset = field(default="auto", kw_only=True, metadata=_AUTO)

    def __post_init__(self) -> None:
        for key, value in vars(self).items():
            if key in _CHOICES and value not in (choices := get_args(_CHOICES[key])):
                raise SolverUnavailable(f"solver.{key} must be one of {', '.join(choices)}, not {value!r}")

    def version(self) -> str:
        return str(self._adapter().probe(self.params))

    def solve(self, model: Model, controls: Controls, clock: Clock) -> Outcome:
        if self.lazy == "resolve" and model.separator is not None:
            from ruscp_bench.solvers.resolve import solve_until_accepted

            return solve_until_accepted(self, model, controls, clock)
        outcome: Outcome = self._adapter().solve(model, controls, clock, self.params, **self._switches(model))
        return outcome

    def thread_warning(self) -> str | None:
        """Why more than one thread would stay unused, if so."""
        return None

    def _switches(self, model: Model) -> dict[str, bool]:
        """The adapter's own arguments, with every ``auto`` resolved."""
        return {"preset": preset_in_force(self, model.tightened) == "branching"}

    def _adapter(self) -> Any:
        try:
            return import_module(f"ruscp_bench.solvers.{self._package}.solve")
        except ImportError as error:
            raise SolverUnavailable(self._advice.format(error)) from None


@dataclass(frozen=True)
class Scip(Builtin):
    """SCIP through PySCIPOpt.

    Parameters
    ----------
    params
        Raw SCIP parameters, such as ``{"presolving/maxrestarts": 0}``. They are set after ours.
    lazy
        ``callback`` adds a separator's rows inside one search tree, and ``resolve`` between solves.
    preset
        ``default`` is the solver as shipped, ``branching`` spends its time on branching, and ``auto``
        follows the formulation's `hints`.
    branching
        The branching rule: our ``stiffness`` rule, or ``scip``'s own. ``auto`` takes ours with that preset.
    cuts_as
        Whether a fractional point's lazy cuts enter as LP ``rows``, which age out, or as ``constraints``,
        from which SCIP derives cuts of its own. ``auto`` takes rows with the preset ``branching``.
    """

    name = _package = "scip"
    _advice = "SCIP cannot be loaded ({}). Run `pip install pyscipopt`."
    branching: Branching = field(default="auto", kw_only=True, metadata=_AUTO)
    cuts_as: CutsAs = field(default="auto", kw_only=True, metadata=_AUTO)

    def thread_warning(self) -> str | None:
        return None if sys.platform == "linux" else "SCIP can use more than one core on Linux only"

    def _switches(self, model: Model) -> dict[str, bool]:
        preset = super()._switches(model)["preset"]
        return {
            "preset": preset,
            "stiffness": preset if self.branching == "auto" else self.branching == "stiffness",
            "as_rows": preset if self.cuts_as == "auto" else self.cuts_as == "rows",
        }


class Gurobi(Builtin):
    """Gurobi through gurobipy.

    Parameters
    ----------
    params
        Raw Gurobi parameters, such as ``{"MIPFocus": 2}``. They are set after ours.
    lazy
        ``callback`` adds a separator's rows inside one search tree, and ``resolve`` between solves.
    preset
        ``default`` is the solver as shipped, ``branching`` spends its time on branching, and ``auto``
        follows the formulation's `hints`.
    """

    name = _package = "gurobi"
    _advice = "Gurobi cannot be loaded ({}). Run `pip install gurobipy`, or use solver=scip."


@dataclass(frozen=True)
class Highs(Builtin):
    """HiGHS through highspy.

    Parameters
    ----------
    params
        Raw HiGHS options, such as ``{"mip_detect_symmetry": False}``. They are set after ours.
    lazy
        Only ``resolve``, which adds a separator's rows between solves.
    preset
        As for `Scip`.
    """

    name: ClassVar[str] = "highs"
    _package = "highs"
    _advice = "HiGHS cannot be loaded ({}). Run `pip install highspy`."
    lazy: Lazy = field(default="resolve", kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.lazy != "resolve":
            raise SolverUnavailable("solver.lazy must be resolve on HiGHS, which takes no lazy constraints")

    def thread_warning(self) -> str | None:
        serial = self.params.get("parallel") != "on"
        return "HiGHS searches its tree on one thread unless solver.params.parallel=on" if serial else None


def preset_in_force(solver: object, hints: bool) -> str:
    """``default`` or ``branching``: the solver's own choice, or else what the formulation asks for."""
    preset = getattr(solver, "preset", "auto")
    return preset if preset in ("default", "branching") else "branching" if hints else "default"
