"""What a solver keeps for the length of one run, such as its licence."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

T = TypeVar("T")

_SESSION: ContextVar[tuple[ExitStack, dict[object, Any]] | None] = ContextVar("session", default=None)


def in_session() -> bool:
    return _SESSION.get() is not None


@contextmanager
def solver_session() -> Iterator[None]:
    """Keep whatever is `held` inside the block until its end. A block inside another joins that one.

    A licence is a connection with a thread of its own, so the process must not fork inside the block.
    """
    if in_session():
        yield
        return
    with ExitStack() as stack:
        stack.callback(_SESSION.reset, _SESSION.set((stack, {})))
        yield


@contextmanager
def held(acquire: Callable[[], AbstractContextManager[T]]) -> Iterator[T]:
    """What `acquire` gives, taken once a session. Outside a session it lasts for this block."""
    with solver_session():
        session = _SESSION.get()
        assert session is not None
        stack, resources = session
        if acquire not in resources:
            resources[acquire] = stack.enter_context(acquire())
        yield resources[acquire]
