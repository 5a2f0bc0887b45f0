"""What a program can rely on in the package that is on the path. Run this on a release to freeze it."""

import dataclasses
import importlib
import inspect
import json

import yaml

from ruscp_bench.cli.main import COMMANDS
from ruscp_bench.sources.bundled import data_root
from ruscp_bench.store.schema import TABLES

PACKAGES = ("", "problem", "model", "sources", "formulations", "solvers", "runs", "planning", "analysis")


def public_objects():
    for package in (*PACKAGES, "analysis.figures", "store"):
        module = importlib.import_module(f"ruscp_bench.{package}".rstrip("."))
        yield from ((f"{module.__name__}.{name}", getattr(module, name)) for name in module.__all__)


def parameters(function):
    """Each parameter as "name kind default", in order. An attribute has none."""
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):
        return []
    return [
        f"{p.name} {p.kind.name} {'required' if p.default is p.empty else repr(p.default)}"
        for p in signature.parameters.values()
    ]


def names():
    found = {}
    for name, thing in public_objects():
        found[name] = parameters(thing)
        if inspect.isclass(thing) and not issubclass(thing, BaseException):
            members = [member for member in dir(thing) if not member.startswith("_")]
            found |= {f"{name}.{member}": parameters(getattr(thing, member)) for member in members}
    return found


def keys():
    """The keys of each config file and of each command, and the columns of each result table."""
    conf = data_root() / "conf"
    found = {
        path.relative_to(conf).as_posix(): []
        if "experiment" in path.parts
        else list(yaml.safe_load(path.read_text()))
        for path in sorted(conf.rglob("*.yaml"))
    }
    for command in sorted(set(COMMANDS) - {"run"}):
        options = importlib.import_module(f"ruscp_bench.cli.{command}").Options
        found[command] = [field.name for field in dataclasses.fields(options)]
    for name, schema in TABLES.items():
        found[f"table {name}"] = [f"{field.name} {field.type}" for field in schema]
    return found


if __name__ == "__main__":
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in (names() | keys()).items())
    print("{\n" + ",\n".join(lines) + "\n}")
