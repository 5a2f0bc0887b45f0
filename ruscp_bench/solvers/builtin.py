"""The solvers that come with the package, as settings. Importing this loads none of them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, ClassVar

from ruscp_bench.model import Clock, Model
from ruscp_bench.solvers.solver import Controls, Outcome, Parameter, SolverUnavailable


@dataclass(frozen=True)
class _Builtin:
    """A solver whose adapter is the module ``solvers.PACKAGE.solve``, with `probe` and `solve`."""

    name: ClassVar[str]
    _package: ClassVar[str]
    _advice: ClassVar[str]
    params: Mapping[str, Parameter] = field(default_factory=dict)

    def version(self) -> str:
        return str(self._adapter().probe(self.params))

    def solve(self, model: Model, controls: Controls, clock: Clock) -> Outcome:
        outcome: Outcome = self._adapter().solve(model, controls, clock, self.params)
        return outcome

    def _adapter(self) -> Any:
        try:
            return import_module(f"ruscp_bench.solvers.{self._package}.solve")
        except ImportError as error:
            raise SolverUnavailable(self._advice.format(error)) from None


class Scip(_Builtin):
    """SCIP through PySCIPOpt.

    Parameters
    ----------
    params
        Raw SCIP parameters, such as ``{"presolving/maxrestarts": 0}``. They are set after ours.
    """

    name = _package = "scip"
    _advice = "SCIP cannot be loaded ({}). Run `pip install pyscipopt`."


class Gurobi(_Builtin):
    """Gurobi through gurobipy.

    Parameters
    ----------
    params
        Raw Gurobi parameters, such as ``{"MIPFocus": 2}``. They are set after ours.
    """

    name = _package = "gurobi"
    _advice = "Gurobi cannot be loaded ({}). Run `pip install gurobipy`, or use solver=scip."
