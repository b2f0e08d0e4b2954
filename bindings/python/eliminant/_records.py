"""Results with named parts."""

from collections.abc import KeysView
from fractions import Fraction
from typing import Any


class Record:
    """A result with named parts, which are its attributes and its items. Later releases may add parts.

    >>> found = el.factor("2*x^2 - 2")
    >>> found.constant, found["factors"]
    (2, [x - 1, x + 1])
    >>> list(dict(found))
    ['constant', 'factors', 'multiplicities']
    """

    def __init__(self, **parts: Any) -> None:
        vars(self).update(parts)

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"this result has no part {name!r}; it has {', '.join(vars(self))}")

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("a result cannot be changed")

    def __getitem__(self, name: str) -> Any:
        if not isinstance(name, str):
            raise TypeError(f"read the parts of this result by name: {', '.join(vars(self))}")
        return vars(self)[name]

    def __contains__(self, name: object) -> bool:
        return name in vars(self)

    def keys(self) -> KeysView[str]:
        """The names of the parts."""
        return vars(self).keys()

    def __eq__(self, other: object) -> bool:
        return vars(self) == vars(other) if isinstance(other, Record) else NotImplemented

    def __hash__(self) -> int:
        return hash(frozenset((name, frozen(part)) for name, part in vars(self).items()))

    def __repr__(self) -> str:
        return f"Record({', '.join(f'{name}={part!r}' for name, part in vars(self).items())})"


class RealNumber(Record):
    """A real number, as its `decimal` and the fractions `lower` and `upper` that are proved to enclose it.

    >>> root = el.roots("x^2 - 2", digits=5)[1]
    >>> root, root.lower**2 < 2 < root.upper**2, round(float(root), 3)
    (1.4142, True, 1.414)
    """

    decimal: str
    lower: Fraction
    upper: Fraction

    def __float__(self) -> float:
        return 0.0 if self.lower <= 0 <= self.upper else float((self.lower + self.upper) / 2)

    def __repr__(self) -> str:
        return self.decimal


class ComplexNumber(Record):
    """A complex number, as its `decimal` and its parts `re` and `im`.

    >>> complex(el.roots("x^2 + 4", complex=True)[1])
    2j
    """

    decimal: str
    re: Fraction | RealNumber
    im: Fraction | RealNumber

    def __complex__(self) -> complex:
        # A part of the centre of a disc that is within its radius is only noise.
        noise = vars(self).get("radius", 0)
        return complex(*(part if abs(part) > noise else 0.0 for part in map(float, (self.re, self.im))))

    def __repr__(self) -> str:
        return self.decimal


def frozen(part: Any) -> Any:
    return tuple(map(frozen, part)) if isinstance(part, list) else part


def record_of(parts: dict[str, Any]) -> Record:
    if "decimal" not in parts:
        return Record(**parts)
    return RealNumber(**parts) if "lower" in parts else ComplexNumber(**parts)
