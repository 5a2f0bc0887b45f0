"""Declare the keys of a command, and build a generator or a travel model from those that belong to it."""

from collections.abc import Iterable
from dataclasses import MISSING, field, fields
from typing import Any, TypeVar

from ruscp_bench.problem import InputError

T = TypeVar("T")


def key(text: str, default: Any = None) -> Any:
    """A field of a command's `Options`, with its help text. A default of MISSING makes the key required."""
    return field(default=default, metadata={"help": text})


def from_options(recipe: type[T], rivals: Iterable[type[Any]], options: object, choice: str) -> T:
    """The dataclass `recipe` with the keys that were given. A key that only its `rivals` have is refused."""
    own = {entry.name: entry for entry in fields(recipe)}  # type: ignore[arg-type]
    keys = dict.fromkeys([*own, *(entry.name for rival in rivals for entry in fields(rival))])
    given = {name: getattr(options, name) for name in keys if getattr(options, name) is not None}
    if foreign := [name for name in given if name not in own]:
        raise InputError(f"{foreign[0]} does not apply to {choice}, whose keys are {', '.join(own)}")
    if absent := [name for name, entry in own.items() if entry.default is MISSING and name not in given]:
        raise InputError(f"{choice} needs {' and '.join(f'{name}=...' for name in absent)}")
    return recipe(**given)
