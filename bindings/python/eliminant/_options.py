"""The settings of calls: those of the process, of a block, and of one call."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING, Any, NamedTuple, TypedDict, Unpack

if TYPE_CHECKING:
    from ._ring import Ring
    from ._types import Text

Progress = Callable[[str, int, int], object]


class Options(TypedDict, total=False):
    """The keywords that every function and method takes. `options` describes them."""

    threads: int | None
    timeout: float | None
    memory: int | None
    seed: int | None
    certify: bool
    algorithm: str | None
    progress: bool | Progress | None


class RingKeywords(TypedDict, total=False):
    """The keywords of `Ring`, or a whole `ring`."""

    ring: Ring | None
    variables: Text
    params: Text
    mod: int | str | None
    over: str | None
    algebraic: Text
    order: str


class RingOptions(Options, RingKeywords, total=False):
    """The keywords of a function that moves its input to the ring that they describe."""


class Settings(NamedTuple):
    """As the extension module reads them."""

    threads: int = 0
    timeout: float = 0.0
    memory: int = 0
    seed: int = -1
    certify: bool = False
    algorithm: str = ""
    progress: bool | Progress | None = None

    def changed(self, changes: Mapping[str, Any]) -> Settings:
        if unknown := changes.keys() - self._fields:
            raise TypeError(f"{min(unknown)!r} is not an option; choose from {', '.join(self._fields)}")
        defaults = self._field_defaults
        return self._replace(**{key: defaults[key] if value is None else value for key, value in changes.items()})


_process = Settings()
_block: ContextVar[Settings | None] = ContextVar("eliminant", default=None)


def current() -> Settings:
    return _block.get() or _process


@contextmanager
def options(**changes: Unpack[Options]) -> Iterator[None]:
    """Sets options for every call in a `with` block of this thread or task, operators included.

    Every function and method also takes them as keywords. None restores the default.

    threads: by default one a core.
    timeout: the seconds after which a call raises a `LimitError`.
    memory: the budget of a call in bytes.
    seed: fixes the random choices.
    certify: proves results that random steps would leave only probable, which can take far longer.
    algorithm: forces an algorithm by name.
    progress: True or False to show or hide it; by default a terminal or a notebook shows that of long calls. Or a
        function, which is given `(stage, done, total)` about every 20 ms, and may raise to stop the call.

    >>> f = el.Ring("x, y, z")("x + y + z + 1")
    >>> with el.options(memory=10_000):
    ...     f**200
    Traceback (most recent call last):
    eliminant.LimitError: the memory budget of 10.0 kB is too small: ...
    """
    token = _block.set(current().changed(changes))
    try:
        yield
    finally:
        _block.reset(token)


def configure(**changes: Unpack[Options]) -> None:
    """Sets the defaults of the whole process. The keywords are those of `options`.

    >>> el.configure(threads=1)
    >>> el.configure(threads=None)
    """
    global _process
    _process = _process.changed(changes)
