"""The one exception for anything a user got wrong."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """Bad input. The message names the cause and the place, and is shown to the user as it is."""


def unknown(what: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a name that does not exist, with the nearest one that does."""
    names = list(known)
    close = difflib.get_close_matches(name, names, n=1)
    hint = f" Did you mean {close[0]}?" if close else ""
    return InputError(f"unknown {what} {name!r}.{hint} Choose from: {', '.join(names) or '(none)'}")
