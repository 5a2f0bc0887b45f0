"""Formulations: from a problem to a solver-neutral model. Importing this compiles nothing."""

from collections.abc import Callable

from ruscp_bench.formulations.atamturk import AtamturkCuts, AtamturkExtended
from ruscp_bench.formulations.compact import Compact
from ruscp_bench.formulations.compact_strong import CompactStrong
from ruscp_bench.formulations.cuts import Cuts
from ruscp_bench.formulations.cuts_strong import CutsStrong
from ruscp_bench.formulations.formulation import Formulation
from ruscp_bench.formulations.log_form import LogForm

#: The built-in formulations by name.
FORMULATIONS: dict[str, Callable[[], Formulation]] = {
    kind.name: kind for kind in (Compact, Cuts, CompactStrong, CutsStrong, AtamturkExtended, AtamturkCuts)
}

__all__ = [
    "AtamturkCuts",
    "AtamturkExtended",
    "Compact",
    "CompactStrong",
    "Cuts",
    "CutsStrong",
    "Formulation",
    "LogForm",
]
