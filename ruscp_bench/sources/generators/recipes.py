"""A generated instance, spelled as a name: ``city(places=1000,sites=150,seed=5)``."""

import re
from dataclasses import fields
from typing import Any

from ruscp_bench.problem import InputError
from ruscp_bench.sources.generators.cities import RandomCity
from ruscp_bench.sources.generators.covers import RandomCover

_GENERATORS: dict[str, type[RandomCity | RandomCover]] = {"city": RandomCity, "cover": RandomCover}
_RECIPE = re.compile(r"\s*(city|cover)\s*\((.*)\)\s*", re.DOTALL)


def parse_recipe(name: str) -> RandomCity | RandomCover | None:
    """The generator that `name` spells, or None if it is no recipe."""
    if not (match := _RECIPE.fullmatch(name)):
        return None
    generator = _GENERATORS[match[1]]
    known = [field.name for field in fields(generator)]
    values: dict[str, Any] = {}
    try:
        for setting in filter(str.strip, match[2].split(",")):
            key, _, text = map(str.strip, setting.partition("="))
            if key not in known:
                raise InputError(f"there is no key {key!r}; the keys are {', '.join(known)}")
            if key in values:
                raise InputError(f"{key} is given twice")
            values[key] = _number(key, text)
        return generator(**values)
    except InputError as error:
        raise InputError(f"instance {name!r}: {error}") from None


def _number(key: str, text: str) -> float:
    try:
        return int(text) if text.replace("_", "").isdecimal() else float(text)
    except ValueError:
        raise InputError(f"{key} must be a number, not {text!r}") from None
