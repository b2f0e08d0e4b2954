"""What may stand for a number, a polynomial, a list or a matrix, in annotations."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Protocol, SupportsIndex, TypeAlias

if TYPE_CHECKING:
    from ._matrix import Matrix
    from ._poly import Poly


class SympyValue(Protocol):
    @property
    def free_symbols(self) -> Any: ...


class FlintValue(Protocol):
    def str(self) -> Any: ...


Number: TypeAlias = SupportsIndex | Fraction
PolyLike: TypeAlias = "Poly | Number | str | SympyValue | FlintValue"
PolysLike: TypeAlias = "Iterable[PolyLike] | str"
MatrixLike: TypeAlias = "Matrix | Iterable[Iterable[PolyLike]] | PolysLike | SympyValue | FlintValue"
# A generator of the ring, its name, or its position.
Variable: TypeAlias = "Poly | str | int | SympyValue"
Variables: TypeAlias = "Variable | Iterable[Variable]"
# The items of a sequence are joined by commas.
Text: TypeAlias = "str | Poly | Sequence[str | Poly | int]"
