"""Values to and from the grammar of Hydra's overrides."""

import re
import shlex

from hydra.core.config_loader import ConfigLoader
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Quote, QuotedString
from hydra.errors import HydraException

from ruscp_bench.formatting import shortened
from ruscp_bench.problem import InputError

#: One run of a sweep, as the keys that it sets.
Overrides = dict[str, object]
#: The settings that a sweep goes through for one argument: each a key and its value.
Axis = list[tuple[str, object]]


def parse_axis(key: str, text: str, loader: ConfigLoader | None = None) -> Axis:
    """The one value, or the values to sweep over, that `text` gives to `key`. `loader` expands a glob."""
    key = key.lstrip("+")
    try:
        # The name of a raw solver parameter may not fit the grammar, so only the key's start is parsed.
        override = OverridesParser.create(loader).parse_overrides([f"{key.partition('.')[0]}={text}"])[0]
        values = list(override.sweep_iterator()) if override.is_sweep_override() else [override.value()]
    except HydraException as error:
        cause, advice = str(error).splitlines()[0], shlex.quote(f"{key}={quoted(shortened(text, 200))}")
        raise InputError(
            f"cannot read {key}={shortened(text)} ({shortened(cause, 200)}). "
            f"If it is text, Hydra needs it in quotes of its own: {advice}"
        ) from None
    if not values:
        raise InputError(f"{key}={text} gives no value to sweep over")
    return [normalised(key, _plain(value)) for value in values]


def normalised(key: str, value: object) -> tuple[str, object]:
    """One spelling for ``solver.params={name:1}`` and ``solver.params.name=1``: the second."""
    if key.count(".") == 1 and isinstance(value, dict) and len(value) == 1:
        ((name, inner),) = value.items()
        return (f"{key}.{name}", inner) if isinstance(name, str) else (key, value)
    return key, value


def formatted(value: object) -> str:
    """A value in the grammar. Interpolations in its text stay active."""
    if isinstance(value, dict):
        names = (re.sub(r"([\\()\[\]{}:=, ])", r"\\\1", str(name)) for name in value)
        return f"{{{','.join(map('{}:{}'.format, names, map(formatted, value.values())))}}}"
    if isinstance(value, list):
        return f"[{','.join(map(formatted, value))}]"
    if isinstance(value, str):
        return QuotedString(value, Quote.double).with_quotes()
    return "null" if value is None else str(value).lower()


def quoted(value: object) -> str:
    """A value in the grammar, with its text standing for itself."""
    return formatted(literal(value))


def literal(value: object) -> object:
    """`value` for a config, with nothing in its text interpolated."""
    if isinstance(value, dict):
        return {key: literal(item) for key, item in value.items()}
    if isinstance(value, list):
        return [literal(item) for item in value]
    return re.sub(r"(\\*)\$\{", r"\1\1\\${", value) if isinstance(value, str) else value


def _plain(value: object) -> object:
    if isinstance(value, dict):
        return {_plain(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return value.text if isinstance(value, QuotedString) else value
