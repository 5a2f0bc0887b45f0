"""The runs of a sweep: composed, checked, put in a fair order, and rid of those that are stored."""

import copy
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import cast

from hydra.core.config_loader import ConfigLoader
from omegaconf import DictConfig, OmegaConf

from ruscp_bench.formatting import shortened
from ruscp_bench.problem.errors import InputError, unknown
from ruscp_bench.runs.job import Job
from ruscp_bench.runs.settings import LIMITS, Settings
from ruscp_bench.store.resume import finished_keys
from ruscp_bench.sweeps.config import (
    GROUPS,
    PROBLEM_KEYS,
    SIDE_CONDITIONS,
    SWEEP_KEYS,
    Config,
    JobBuilder,
    check_key,
    option_names,
)
from ruscp_bench.sweeps.experiment import listed_runs, overridden
from ruscp_bench.sweeps.overrides import Axis, Overrides, formatted, quoted

#: The config of a run, and the overrides that give it.
ComposedRun = tuple[Config, list[str]]


@dataclass(frozen=True)
class PlannedRun:
    """A run that has passed every check. Its job is built again where it runs, from Hydra's `overrides`."""

    label: str
    settings: Settings
    overrides: Sequence[str]


def plain_config(config: DictConfig, *, resolve: bool) -> Config:
    """The keys of a single run."""
    if "experiment" in config:
        raise InputError("the first line of an experiment's file must be # @package _global_")
    kept = OmegaConf.masked_copy(config, [str(key) for key in config if key not in ("hydra", "sweep")])
    return cast(Config, OmegaConf.to_container(kept, resolve=resolve))


def compose_sweep(master: DictConfig, loader: ConfigLoader, axes: list[Axis]) -> list[ComposedRun]:
    """The runs that the experiment and the arguments list.

    Hydra composes once for each choice of groups, since it takes a tenth of a second.
    """
    section = master.get("sweep")
    listed = listed_runs(
        OmegaConf.to_container(section, resolve=True) if OmegaConf.is_config(section) else section
    )
    for key in dict.fromkeys(key for run in listed for key in run):
        check_key(key)
        if key in SWEEP_KEYS:
            raise InputError(f"{key} holds for the whole sweep, so it belongs outside the sweep section")
    for axis in axes:
        check_key(key := axis[0][0])
        if key in SWEEP_KEYS and len(axis) > 1:
            raise InputError(f"{key} holds for the whole sweep, so it takes one value")
    given = {key for axis in axes for key, _ in axis}
    defaults: dict[tuple[str, ...], Config] = {}
    runs: list[ComposedRun] = []
    for run in overridden(listed, axes):
        choices = tuple(f"{key}={formatted(run[key])}" for key in ("experiment", *GROUPS) if key in run)
        if choices not in defaults:
            defaults[choices] = plain_config(loader.load_sweep_config(master, list(choices)), resolve=False)
        config = _applied(defaults[choices], run, given)
        config |= {key: runs[0][0][key] for key in SWEEP_KEYS if runs and key in config}
        runs.append((config, [*choices, *_differences(defaults[choices], config, run)]))
    # An option on the command line applies to the methods that have it, but some method must.
    offered = {
        f"{g}.{name}" for config in defaults.values() for g in GROUPS for name in option_names(g, config[g])
    }
    for key in sorted(key for key in given if "." in key):
        if ".".join(key.split(".")[:2]) not in offered:
            raise unknown(
                "key", key, sorted(name for name in offered if name.split(".")[0] == key.split(".")[0])
            )
    return runs


def _applied(defaults: Config, run: Overrides, given: set[str]) -> Config:
    config = {key: copy.copy(value) for key, value in defaults.items()}
    # The command line's keys come last, so that its raw parameters go on top of the experiment's.
    for key in sorted(run, key=given.__contains__):
        if "." in key:
            group, option, *name = key.split(".", 2)
            node, value = config[group], {name[0]: run[key]} if name else run[key]
            if option in option_names(group, node) or not {key, group} & given:
                merging = isinstance(value, Mapping) and isinstance(node.get(option), Mapping)
                node[option] = node[option] | value if merging else value
        elif key not in ("experiment", *GROUPS):
            config[key] = run[key]
    if "${" not in repr(config):
        return config
    return cast(Config, OmegaConf.to_container(OmegaConf.create(config), resolve=True))


def _differences(defaults: Config, config: Config, run: Overrides, group: str = "") -> Iterable[str]:
    """Overrides with the values as they were checked, so that no job interpolates them anew."""
    for key, value in config.items():
        if not group and key in GROUPS and isinstance(value, dict):
            yield from _differences(defaults[key], value, run, f"{key}.")
        elif group + key in run or key not in defaults or repr(value) != repr(defaults[key]):
            mark = "++" if key not in defaults or isinstance(value, dict) else ""
            yield f"{mark}{group}{key}={quoted(value)}"


def pending_runs(runs: Sequence[ComposedRun], builder: JobBuilder) -> tuple[list[str], list[PlannedRun]]:
    """The key of each distinct run, and the runs still to make.

    Every instance is read and every solver tried, so that faults show at once. The methods on one problem
    and seed are neighbours, and take turns to go first.
    """
    cases: dict[str, dict[str, dict[str, list[ComposedRun]]]] = {}
    for run in runs:
        file, case = (repr([run[0][key] for key in keys]) for keys in (PROBLEM_KEYS[:2], PROBLEM_KEYS[2:]))
        cases.setdefault(file, {}).setdefault(case, {}).setdefault(repr(run[0]["seed"]), []).append(run)
    blocks = [block for of_file in cases.values() for seeds in of_file.values() for block in seeds.values()]
    varying, done = _varying_keys(config for config, _ in runs), cache(finished_keys)
    listed, pending = [], []
    for turn, block in enumerate(blocks):
        jobs = ((builder.job(config), config, overrides) for config, overrides in block)
        methods = list({each[0].settings.content_hash: each for each in jobs}.values())
        listed += [job.key for job, _, _ in methods]
        for job, config, overrides in methods[turn % len(methods) :] + methods[: turn % len(methods)]:
            keys = done(job.store.folder) if job.resume else set()
            if job.key not in keys:
                details = _details(config)
                words = [
                    _label(job),
                    *(f"{key}={shortened(details[key][1], 200)}" for key in varying if key in details),
                ]
                pending.append(PlannedRun(" ".join(words), job.settings, overrides))
                keys.add(job.key)  # Two cases can be one problem, as when the file sets its own alpha.
    return listed, pending


def _label(job: Job) -> str:
    problem, alpha, gamma = job.problem, job.default_alpha, job.default_gamma
    words = (
        problem.instance.name,
        f"alpha={alpha:g}" if (problem.alpha == alpha).all() else "alpha=(file's)",
        f"gamma={gamma:g}" if (problem.gamma == gamma).all() else "gamma=(file's)",
        *([] if problem.budget is None else [f"budget={problem.budget:.15g}"]),
        f"{job.settings.solver.name}/{job.settings.formulation.name}",
    )
    return " ".join(words)


def _varying_keys(configs: Iterable[Config]) -> list[str]:
    seen: dict[tuple[str, str], set[str]] = {}
    for config in configs:
        for key, (owner, value) in _details(config).items():
            seen.setdefault((key, owner), set()).add(value)
    return list(dict.fromkeys(key for (key, _), values in seen.items() if len(values) > 1))


def _details(config: Config) -> dict[str, tuple[str, str]]:
    """Each setting that a label may have to show, with the class whose option it is."""
    details = {key: ("", str(config[key])) for key in ("seed", *LIMITS, *SIDE_CONDITIONS)}
    del details["budget"]  # A label always shows it.
    details["uncertainty"] = ("", config["uncertainty"]["_target_"].rpartition(".")[2])
    for group in GROUPS:
        owner = config[group]["_target_"]
        details |= {f"{group}.{key}": (owner, str(value)) for key, value in config[group].items()}
    return details
