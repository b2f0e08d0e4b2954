"""What all values that stay in the library share: their text, and how they are copied and pickled."""

from collections.abc import Callable
from typing import Any, Self

from . import _errors, _native, _options, _progress

_native.connect(_errors.BY_STATUS, _options.current, _progress.watch)

# The class of each kind, under its name. Those of low layers make values of higher ones through it.
CLASSES: dict[str, Any] = {}


class Value(_native.Handle):
    """An immutable value of the library, which any thread may use."""

    __slots__ = ()

    def __init_subclass__(cls, kind: int | None = None) -> None:
        if kind is not None:
            _native.register(kind, cls)
            CLASSES[cls.__name__] = cls

    def __str__(self) -> str:
        return str(_native.call("to_text", None, None, self))

    def __repr__(self) -> str:
        return str(self)

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, _: object) -> Self:
        return self

    def __reduce__(self) -> tuple[Callable[..., Any], tuple[Any, ...]]:
        return from_bytes, (to_bytes(self),)


class Derived(Value):
    """A value that the binary form may not hold. It is then pickled as the call that made it, which is repeated."""

    _origin: tuple[Callable[..., Any], tuple[Any, ...]] | None = None

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {self.ring!r}>"

    def __reduce__(self) -> tuple[Callable[..., Any], tuple[Any, ...]]:
        if self._origin is not None:
            return self._origin
        try:
            return super().__reduce__()
        except _errors.Error as error:
            raise _errors.LimitError("this value comes from too many calls in a row to be pickled") from error


def to_bytes(value: Any) -> bytes:
    """The binary form of a value, or of a list of them."""
    size = _native.call("to_bytes", None, None, value, None, 0)
    while True:
        buffer = bytearray(size)
        try:
            _native.call("to_bytes", None, None, value, buffer, size)
            return bytes(buffer)
        except _errors.BadArgumentError:
            # Another thread may have added to a chain meanwhile.
            size = _native.call("to_bytes", None, None, value, None, 0)
            if size <= len(buffer):
                raise


def from_bytes(data: bytes) -> Any:
    """Pickles name this function, so it keeps its name and its place."""
    return _native.call("from_bytes", None, None, data, len(data))
