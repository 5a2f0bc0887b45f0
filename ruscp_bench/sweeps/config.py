"""The edge: the config of one run becomes a typed and checked job."""

import inspect
import logging
import os
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from hydra.errors import InstantiationException
from hydra.utils import get_object, instantiate

from ruscp_bench.formatting import shortened
from ruscp_bench.problem import Problem
from ruscp_bench.problem.errors import InputError, unknown
from ruscp_bench.problem.parameters import check_switch
from ruscp_bench.runs.job import Job
from ruscp_bench.runs.settings import LIMITS, Settings
from ruscp_bench.solvers import SolverUnavailable
from ruscp_bench.sources.load import Source, load_source
from ruscp_bench.store.write import Store
from ruscp_bench.sweeps.overrides import literal

#: A run's composed config as plain data. It goes no further than this package.
Config = dict[str, Any]

#: Each config group, and what an object of it must have.
GROUPS = {
    "solver": ("name", "version", "solve"),
    "formulation": ("name", "prepare", "build"),
    "uncertainty": ("name",),
}
#: The keys that all runs of a sweep share.
SWEEP_KEYS = ("results_dir", "resume", "dry_run", "experiment")
LABEL_KEYS = ("require", "forbid")
SIDE_CONDITIONS = (*LABEL_KEYS, "uncoverable", "budget")
PROBLEM_KEYS = ("instance", "uncertainty", "alpha", "gamma", *SIDE_CONDITIONS)
KEYS = ("solver", "formulation", *PROBLEM_KEYS, "seed", *LIMITS, "keep_log", *SWEEP_KEYS)


def check_key(key: str) -> None:
    head, dot, option = key.partition(".")
    if head not in (GROUPS if dot else KEYS) or option.startswith("_"):
        raise unknown("key", key, KEYS)


def option_names(group: str, node: object) -> list[str]:
    """The options that a group's node may have: the arguments of its `_target_`."""
    if not isinstance(node, dict) or not isinstance(node.get("_target_"), str):
        raise InputError(
            f"the config of {group} needs a _target_. In an experiment, choose the {group} inside sweep, "
            f"or with `override /{group}: NAME` under defaults"
        )
    parameters = _parameters(group, node["_target_"])
    if any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters.values()):
        return [key for key in node if key != "_target_"]
    return list(parameters)


class JobBuilder:
    """Builds jobs. It keeps the latest problem only, since the runs on one problem follow each other."""

    def __init__(self) -> None:
        self._components: dict[str, Any] = {}
        self._versions: dict[str, str] = {}
        self._latest: tuple[list[str], Source, Problem] | None = None

    def job(self, config: Config, **fields: Any) -> Job:
        """Raise `InputError` for a bad key or value, an unreadable instance, or a solver that cannot run."""
        for key in config:
            check_key(str(key))
        for key in ("resume", "keep_log", "dry_run"):
            check_switch(key, config[key])
        for key in ("instance", "results_dir"):
            if not isinstance(config[key], str) or not config[key]:
                found = shortened(repr(config[key]))
                raise InputError(
                    f"{key} must be a name or a path, not {found}. In YAML, put a number in quotes"
                )
        solver, formulation, uncertainty = (self._component(group, config[group]) for group in GROUPS)
        settings = Settings(solver, formulation, **{key: config[key] for key in ("seed", *LIMITS)})
        if (name := repr(config["solver"])) not in self._versions:
            self._versions[name] = settings.solver_version()
        store = Store(Path(os.path.expanduser(config["results_dir"])))
        case = (*self._problem(config, uncertainty), config["alpha"], config["gamma"])
        return Job(
            *case, settings, self._versions[name], store, config["resume"], config["keep_log"], **fields
        )

    def _problem(self, config: Config, uncertainty: Any) -> tuple[Source, Problem]:
        wanted = [repr(config[key]) for key in PROBLEM_KEYS]
        if self._latest is None or self._latest[0] != wanted:
            same_file = self._latest is not None and self._latest[0][:2] == wanted[:2]
            source = self._latest[1] if self._latest and same_file else None
            source = source or load_source(config["instance"], uncertainty)
            for key in LABEL_KEYS:
                for label in config[key] if isinstance(config[key], list) else ():
                    if not isinstance(label, str):
                        found = shortened(repr(label))
                        raise InputError(f"{key} must list labels, not {found}. In YAML, put each in quotes")
            problem = Problem.of(source.instance, **{key: config[key] for key in PROBLEM_KEYS[2:]})
            self._latest = wanted, source, problem
        return self._latest[1:]

    def _component(self, group: str, node: Config) -> Any:
        if (name := repr((group, node))) not in self._components:
            self._components[name] = _instantiated(group, node)
        return self._components[name]


def _instantiated(group: str, node: Config) -> Any:
    known, target = option_names(group, node), node["_target_"]
    options = {key: value for key, value in node.items() if key != "_target_"}
    for key, value in options.items():
        if key not in known:
            raise unknown("key", f"{group}.{key}", (f"{group}.{name}" for name in known))
        # 1 and 1.0 are one setting, and must be stored and hashed alike.
        annotation = getattr(_parameters(group, target).get(key), "annotation", None)
        if type(value) is int and annotation in (float, float | None, "float", "float | None"):
            options[key] = float(value)
    if group == "solver" and not isinstance(options.get("params", {}), dict):
        raise InputError(
            f"solver.params must be {{name:value,...}}, not {shortened(repr(options['params']))}"
        )
    try:
        component = instantiate(literal(node | options), _convert_="all")
    except InstantiationException as error:
        if isinstance(cause := error.__cause__ or error, InputError | SolverUnavailable):
            raise cause from None
        raise InputError(
            f"{group}: {target} refuses its options {shortened(str(options), 300)}: {cause}"
        ) from None
    if missing := [name for name in GROUPS[group] if not hasattr(component, name)]:
        raise InputError(f"{target} is not a {group}: it has no {' and no '.join(missing)}")
    return component


@cache
def _parameters(group: str, target: str) -> Mapping[str, inspect.Parameter]:
    logging.getLogger("hydra.utils").disabled = True  # or it prints the error before we do
    try:
        return inspect.signature(get_object(target)).parameters
    except (ImportError, TypeError, ValueError, InstantiationException) as error:
        cause = error.__cause__ or str(error).splitlines()[0]
        raise InputError(f"{group}: cannot import {target} ({cause}). Is its package installed?") from None
