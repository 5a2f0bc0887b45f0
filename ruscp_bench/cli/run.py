"""Solve one problem, a sweep or a named experiment: the command line, handed to Hydra."""

import os
import re
import sys
import traceback
import warnings
from collections.abc import Sequence
from typing import Any, ClassVar, NoReturn

import hydra
from hydra.core.config_search_path import ConfigSearchPath, SearchPathQuery
from hydra.core.plugins import Plugins
from hydra.core.utils import env_override
from hydra.errors import MissingConfigException
from hydra.plugins.config_source import ConfigSource
from hydra.plugins.search_path_plugin import SearchPathPlugin

from ruscp_bench.cli.options import split_argument, split_items, to_path, unquote
from ruscp_bench.formatting import shortened
from ruscp_bench.problem.errors import InputError, unknown
from ruscp_bench.sources.bundled import data_root
from ruscp_bench.sweeps.config import GROUPS, LABEL_KEYS, check_key
from ruscp_bench.sweeps.overrides import formatted, parse_axis, quoted
from ruscp_bench.sweeps.private_api import hydra_argument_parser
from ruscp_bench.sweeps.task import TaskFunction

#: The overrides that mean a sweep even without -m. Hydra would pass over them without a word.
_SWEEPING = re.compile(r"\+*(experiment=(?!null$)|hydra[./](launcher|sweep)|hydra\.mode=MULTIRUN)")
_HYDRA_KEY = re.compile(r"[+~]*hydra[./]")


class _UsersFirst(SearchPathPlugin):
    """Puts the user's config folders before ours, so that no name that we add can hide theirs."""

    paths: ClassVar[list[str]] = []

    def manipulate_search_path(self, search_path: ConfigSearchPath) -> None:
        plugins: list[Any] = Plugins.instance().discover(ConfigSource)
        kinds = {kind.scheme(): kind for kind in plugins}
        for path in self.paths:
            if (scheme := path.partition("://")[0]) not in kinds:
                raise unknown("scheme in hydra.searchpath", scheme, kinds)
            source = kinds[scheme]("user", path)
            if source.available() and source.is_config("config"):
                warnings.warn(f"{path} has a config.yaml, so the bundled files come first", stacklevel=1)
                search_path.append("user", path)
            else:
                search_path.prepend("user", path, SearchPathQuery(provider="main"))


def main(argv: Sequence[str]) -> int:
    task = TaskFunction()
    arguments = _for_hydra(argv, task)
    Plugins.instance().register(_UsersFirst)
    typed, sys.argv = sys.argv, [sys.argv[0], *arguments]
    try:
        with env_override({"HYDRA_FULL_ERROR": "1"}):  # so that errors reach us, and not as a traceback
            hydra.main(str(data_root() / "conf"), "config", version_base="1.3")(task)()
        if task.error:
            raise task.error
    except SystemExit as ended:
        return int(ended.code or 0)
    except Exception as error:
        raise _explained(error) from None
    finally:
        sys.argv, _UsersFirst.paths = typed, []
    return int(task.failed)


def _for_hydra(argv: Sequence[str], task: TaskFunction) -> list[str]:
    """The arguments in the order and the grammar that Hydra needs."""

    def refuse(message: str) -> NoReturn:
        raise InputError(
            f"{shortened(message, 200)}. Settings are written key=value; --hydra-help lists the flags"
        )

    parser = hydra_argument_parser()
    parser.error = refuse  # type: ignore[method-assign]
    flags = parser.parse_intermixed_args(argv)
    if flags.shell_completion or flags.hydra_help:
        return ["--hydra-help"] if flags.hydra_help else list(argv)
    sweeping = flags.multirun or any(map(_SWEEPING.match, flags.overrides))
    ours = [split_argument(argument) for argument in flags.overrides if not _HYDRA_KEY.match(argument)]
    # Hydra marks a new key with +. Every key is checked, so the mark changes nothing.
    keys = [key.lstrip("+") for key, _ in ours]
    if twice := [key for key in keys if keys.count(key) > 1]:
        raise InputError(f"{twice[0]} is given twice. To sweep over it, write -m {twice[0]}=a,b")
    overrides = [_override(key, text, sweeping) for key, (_, text) in zip(keys, ours, strict=True)]
    our_sweeper = not any(argument.startswith("hydra/sweeper=") for argument in flags.overrides)
    for argument in filter(_HYDRA_KEY.match, flags.overrides):
        overrides.append("+" * (our_sweeper and argument.startswith("hydra.sweeper.params")) + argument)
    _UsersFirst.paths = _config_folders(argv)
    task.show_config = sweeping and flags.cfg == "job" and flags.package is None
    if task.show_config:
        return [*overrides, "--multirun", *[f"--config-name={flags.config_name}"] * bool(flags.config_name)]
    others = [a for a in argv if a not in flags.overrides and a not in ("-m", "--multirun")]
    return [*overrides, *others, *["--multirun"] * (sweeping and not (flags.cfg or flags.info))]


def _override(key: str, text: str, sweeping: bool) -> str:
    check_key(key)
    # Hydra's grammar would refuse accents, commas and brackets in these, and read `007` or `${...}` as code.
    if key == "results_dir":
        return f"{key}={quoted(str(to_path(key, unquote(text))))}"
    if key == "instance":
        names = split_items(text) if sweeping and "," in text else [unquote(text)]
        return f"{key}={','.join(map(quoted, names))}"
    if key in LABEL_KEYS:
        # In a sweep, a,b and [a],[b] are two runs, as in Hydra.
        lists = re.split(r"(?<=\]),(?=\[)", text) if text.startswith("[") else [text]
        choices = [split_items(each) for each in lists]
        if sweeping and text and not text.startswith("["):
            choices = [[label] for label in choices[0]]
        if len(choices) > 1 and not sweeping:
            raise InputError(f"{key}={shortened(text)} gives several lists. Add -m to sweep over them")
        return f"{key}={','.join(map(quoted, choices))}"
    if text.startswith(("glob(", "interval(", "tag(", "int(interval(")) and sweeping:
        return f"{'++' * ('.' in key)}{key}={text}"  # Only a sweeper can expand these.
    values = [value for _, value in parse_axis(key, text)]
    if len(values) > 1 and not sweeping:
        raise InputError(f"{key}={shortened(text)} gives several values. Add -m to sweep over them")
    if key in (*GROUPS, "experiment") and isinstance(values[0], list | dict):
        raise InputError(f"unknown {key} {shortened(text)!r}: give one name")
    group, option, name = [*key.split(".", 2), "", ""][:3]
    if name and not name.isidentifier():  # such as SCIP's limits/gap, which fits the grammar only in braces
        return f"++{group}.{option}={','.join(formatted({name: value}) for value in values)}"
    return f"{'++' * bool(option)}{key}={text}"


def _config_folders(argv: Sequence[str]) -> list[str]:
    """Those of every --config-dir, of which Hydra would keep the last, and of hydra.searchpath."""
    paths = []
    for argument, following in zip(argv, [*argv[1:], ""], strict=False):
        key, equals, text = argument.partition("=")
        if key in ("--config-dir", "-cd"):
            if not (folder := to_path(key, text if equals else following)).is_dir():
                raise InputError(f"{key}: {folder} is not a folder")
            paths.append(str(folder))
        elif key.lstrip("+") == "hydra.searchpath" and isinstance(
            listed := parse_axis(key, text)[0][1], list
        ):
            paths += [str(path).removeprefix("file://") for path in listed]
    return [path if "://" in path else f"file://{os.path.abspath(path)}" for path in paths]


def _explained(error: Exception) -> Exception:
    """An error of Hydra, OmegaConf or YAML as one message. They share no base class."""
    if isinstance(error.__cause__, InputError):
        return error.__cause__
    if isinstance(error, MissingConfigException) and error.options:
        return unknown(*str(error.missing_cfg_file).rpartition("/")[::2], error.options)
    *_, (frame, _) = traceback.walk_tb(error.__traceback__)
    if frame.f_globals["__name__"].partition(".")[0] not in ("hydra", "omegaconf", "yaml"):
        return error
    causes = str(error).partition("Config search path")[0], str(error.__cause__ or "").partition("\n")[0]
    return InputError(f"in the config: {shortened(' '.join(' '.join(causes).split()), 1000)}")
