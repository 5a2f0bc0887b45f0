"""``key=value`` arguments into a command's `Options` dataclass, and its help text."""

import dataclasses
import inspect
import math
import os
import re
import textwrap
from collections.abc import Sequence
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from ruscp_bench.problem import InputError
from ruscp_bench.problem.errors import unknown

_ITEM = re.compile(r"""\s*(?:'([^']*)'|"([^"]*)"|(\w+\([^()]*=[^()]*\)|[^,]*?))\s*(,|\Z)""", re.DOTALL)
_FLAGS = {"true": True, "false": False}
_EXPECTED = {int: "an integer", float: "a number", bool: "true or false"}


def parse_options(options: type[Any], arguments: Sequence[str]) -> Any:
    """Build the dataclass `options` from ``key=value`` arguments. Text stays as typed."""
    kinds, fields = get_type_hints(options), {field.name: field for field in dataclasses.fields(options)}
    values: dict[str, object] = {}
    for argument in arguments:
        key, text = split_argument(argument)
        if key not in fields:
            raise unknown("key", key, fields)
        if key in values:
            raise InputError(f"{key} is given twice")
        values[key] = _convert(key, text, kinds[key])
    missing = [field for name, field in fields.items() if name not in values and _is_required(field)]
    if missing:
        raise InputError("; ".join(f"{f.name}=... is required ({f.metadata.get('help')})" for f in missing))
    return options(**values)


def split_argument(argument: str) -> tuple[str, str]:
    key, equals, text = argument.partition("=")
    if not equals or not key:
        raise InputError(
            f"expected key=value, not {argument!r}. If it is part of a value with spaces, "
            'quote the whole argument: "key=two words"'
        )
    return key, text


def unquote(text: str) -> str:
    """Drop the inner quotes that Hydra's users put around a value."""
    quoted = len(text) >= 2 and text[0] == text[-1] and text[0] in "'\"" and text[0] not in text[1:-1]
    return text[1:-1] if quoted else text


def split_items(text: str) -> list[str]:
    """The items of ``a,b`` or ``[a,b]``. Quotes, a recipe and an existing path keep their commas."""
    if "," in text and os.path.exists(os.path.expanduser(text)):
        return [text]
    if text.startswith("[") and text.endswith("]"):
        text = text[1:-1]
    items: list[str] = []
    for match in _ITEM.finditer(text) if text.strip() else ():
        items.append(match[1] or match[2] or match[3] or "")
        if not match[4]:
            break
    return items


def to_path(key: str, text: str) -> Path:
    if not text:
        raise InputError(f"{key} must be a path, and is empty")
    return Path(os.path.expanduser(text))


def describe(name: str, summary: str, options: type[Any]) -> str:
    """The --help text of a command."""
    from tabulate import tabulate

    keys = [(f"{f.name}={_default(f)}", f.metadata.get("help", "")) for f in dataclasses.fields(options)]
    listing = tabulate(keys, tablefmt="plain", maxcolwidths=[None, 70], disable_numparse=True)
    usage = f"usage: ruscp-bench {name} key=value ..."
    return f"{usage}\n\n{inspect.cleandoc(summary)}\n\nkeys:\n{textwrap.indent(listing, '  ')}"


def _convert(key: str, text: str, kind: Any) -> object:
    origin, inner = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType):
        kind = next(member for member in inner if member is not NoneType)
        return None if text == "null" and kind is not str else _convert(key, text, kind)
    if origin in (list, tuple):
        return origin(_scalar(key, item, inner[0]) for item in split_items(text))
    return _scalar(key, unquote(text), kind)


def _scalar(key: str, text: str, kind: Any) -> object:
    if kind is str:
        return text
    if kind is Path:
        return to_path(key, text)
    if get_origin(kind) is Literal:
        if text not in get_args(kind):
            raise unknown(key, text, get_args(kind))
        return text
    try:
        value = _FLAGS[text.lower()] if kind is bool else kind(text)
        if kind is float and math.isnan(value):
            raise ValueError(text)
    except (KeyError, ValueError):
        raise InputError(f"{key} must be {_EXPECTED[kind]}, not {text!r}") from None
    return value


def _is_required(field: dataclasses.Field[Any]) -> bool:
    return field.default is dataclasses.MISSING and field.default_factory is dataclasses.MISSING


def _default(field: dataclasses.Field[Any]) -> str:
    if _is_required(field):
        return "(required)"
    value = field.default if field.default_factory is dataclasses.MISSING else field.default_factory()
    if isinstance(value, list | tuple):
        return f"[{','.join(map(str, value))}]"
    return "..." if value is None else str(value).lower() if isinstance(value, bool) else str(value)
