from collections.abc import Callable
from typing import Any

from ._options import Settings
from ._poly import Poly
from ._progress import Watcher
from ._ring import Ring
from ._types import Number

VERSION: int

class Handle:
    @property
    def ring(self) -> Ring: ...

class Arithmetic(Handle):
    def __add__(self, other: Poly | Number, /) -> Poly: ...
    def __radd__(self, other: Number, /) -> Poly: ...
    def __sub__(self, other: Poly | Number, /) -> Poly: ...
    def __rsub__(self, other: Number, /) -> Poly: ...
    def __mul__(self, other: Poly | Number, /) -> Poly: ...
    def __rmul__(self, other: Number, /) -> Poly: ...
    def __neg__(self) -> Poly: ...

def connect(
    errors: dict[int, Any], current_settings: Callable[[], Settings], watch: Callable[[Settings], Watcher | None], /
) -> None:
    """Gives the exception for each status, the source of settings, and the maker of what shows progress."""

def register(kind: int, class_: type[Handle], /) -> None:
    """Sets the class of a kind of handle."""

def call(name: str, settings: Settings | None, ring: Ring | None, /, *arguments: Any) -> Any:
    """Calls a C function, by default under the settings in force. `ring` is likely to be that of the result.

    A handle is given as a value, an integer, a text or a list of those, and an array as a buffer or None. A record
    comes back as a dictionary.
    """

def reconstruct(
    settings: Settings, ring: Ring, probe: Callable[[int, bytes], bytes | None], parameters: int, count: int, /
) -> list[Poly]: ...
