"""Warnings about input that may not be read as its author meant, and notes on how it was read."""

import logging
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from logging.handlers import BufferingHandler

from ruscp_bench.formatting import shortened

_NOTES = logging.getLogger("ruscp_bench.sources")


class InputWarning(UserWarning):
    """Input that may be misread. The message names the place and is shown to the user as it is."""


def warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=3)


def note(message: str) -> None:
    """Log a fact that is no cause for a warning, such as the column by which two tables were joined."""
    _NOTES.info(message)


@contextmanager
def printing_notes() -> Iterator[None]:
    """Print the notes of a block once it has succeeded, so that a refusal stays the only message."""
    handler, level, propagate = BufferingHandler(capacity=1000), _NOTES.level, _NOTES.propagate
    _NOTES.addHandler(handler)
    _NOTES.setLevel(logging.INFO)
    _NOTES.propagate = False  # A handler that an earlier run left behind would show each note again.
    try:
        yield
    finally:
        _NOTES.removeHandler(handler)
        _NOTES.setLevel(level)
        _NOTES.propagate = propagate
    for message in dict.fromkeys(record.getMessage() for record in handler.buffer):
        print(message)


def listed(items: Sequence[str], most: int = 8) -> str:
    """The first few items for a message, and how many more there are."""
    shown = ", ".join(items[:most])
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"


def some(labels: Sequence[str], most: int = 8) -> str:
    """The first few of a user's labels, in quotes, and how many more there are."""
    return listed([*map(quoted, labels[:most]), *labels[most:]], most)


def cause_of(error: BaseException) -> str:
    """A library's message: on one line, and short."""
    return shortened(" ".join(str(error).split()), 200)


def quoted(text: str) -> str:
    """A user's text for a message: on one line, and short."""
    return repr(shortened(text, 60))
