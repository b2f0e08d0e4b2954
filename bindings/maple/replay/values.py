"""Maple's values, their arithmetic and their text. Rational functions are kept expanded, and are never cancelled."""

import ctypes
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from .syntax import KEYWORDS


class MapleError(Exception):
    """Its arguments are a template, which `catch` matches, and the values of %1, %2 and so on."""

    def __str__(self) -> str:
        def filled(match: re.Match[str]) -> str:
            value = self.args[int(match[1])]
            return value if isinstance(value, str) else text(value)

        return re.sub(r"%(\d)", filled, self.args[0])


@dataclass(eq=False)
class Name:
    spelling: str
    is_local: bool = False
    value: Any = None
    is_protected: bool = False


@dataclass(frozen=True)
class Compound:
    """A "list", "set", "radical", "index" or "call", with the head first, or a relation or range under its sign.

    An unevaluated expression may also hold a "member" of a module, and an "uneval" in further quotes.
    """

    kind: str
    parts: tuple[Any, ...]


@dataclass(eq=False)
class Module:
    exports: dict[str, Name]
    members: dict[str, Name] = field(default_factory=dict)


@dataclass(eq=False)
class Table:
    entries: dict[Any, Any] = field(default_factory=dict)


@dataclass(eq=False)
class Rtable:
    """An "Array" over hardware memory, or a "Matrix" or "Vector" over a list, row by row."""

    kind: str
    sizes: tuple[int, ...]
    cells: Any

    def offset(self, indices: tuple[int, ...]) -> int:
        if len(indices) != len(self.sizes) or not all(1 <= i <= n for i, n in zip(indices, self.sizes, strict=True)):
            raise MapleError(f"{self.kind} index out of range")
        return indices[-1] - 1 + (indices[0] - 1) * self.sizes[-1] * (len(indices) - 1)


Polynomial = frozenset[tuple[frozenset[tuple[Any, int]], Fraction]]


@dataclass(frozen=True)
class Ratio:
    top: Polynomial
    bottom: Polynomial


# A Python tuple is an expression sequence.
NULL = ()
ONE: Polynomial = frozenset({(frozenset(), Fraction(1))})
HARDWARE = {1: ctypes.c_int8, 4: ctypes.c_int32, 8: ctypes.c_int64}
GLOBALS: dict[str, Name] = {}


def symbol(spelling: str) -> Name:
    return GLOBALS.setdefault(spelling, Name(spelling))


# What Maple's parser makes of I, even in backquotes. It is not a name. Like a radical, it is never simplified here.
IMAGINARY_UNIT = Compound("call", (symbol("Complex"), 1))


def truth(holds: object) -> Name:
    return symbol("true" if holds else "false")


def spread(value: Any) -> tuple[Any, ...]:
    return value if isinstance(value, tuple) else (value,)


def gather(values: Iterable[Any]) -> Any:
    items = tuple(item for value in values for item in spread(value))
    return items[0] if len(items) == 1 else items


def build(kind: str, values: Iterable[Any]) -> Compound:
    items = spread(gather(values))
    return Compound(kind, tuple(sorted(set(items), key=lambda v: (text(v), hash(v)))) if kind == "set" else items)


def is_a(value: Any, *kinds: str) -> bool:
    return isinstance(value, Compound | Rtable) and value.kind in kinds


def referent(value: Any) -> Any:
    """Tables, procedures and modules are passed around as their last name."""
    while isinstance(value, Name) and value.value is not None:
        if not (isinstance(value.value, Name | Table | Module) or callable(value.value)):
            break
        value = value.value
    return value


def collect(terms: Iterable[tuple[Any, Fraction]]) -> Polynomial:
    total: dict[Any, Fraction] = {}
    for monomial, coefficient in terms:
        total[monomial] = total.get(monomial, Fraction(0)) + coefficient
    return frozenset(term for term in total.items() if term[1])


def times(a: Polynomial, b: Polynomial) -> Polynomial:
    def product(m: Any, n: Any) -> Any:
        return frozenset((atom, dict(m).get(atom, 0) + dict(n).get(atom, 0)) for atom, _ in m | n)

    return b if a == ONE else a if b == ONE else collect((product(m, n), c * d) for m, c in a for n, d in b)


def ratio(value: Any) -> Ratio:
    if isinstance(value, int | Fraction):
        return Ratio(collect([(frozenset(), Fraction(value))]), ONE)
    if isinstance(value, Name | float) or is_a(value, "index", "call", "member", "radical"):
        return Ratio(frozenset({(frozenset({(value, 1)}), Fraction(1))}), ONE)
    if not isinstance(value, Ratio):
        raise MapleError(f"invalid terms in sum or product: {text(value)}")
    return value


def simplest(top: Polynomial, bottom: Polynomial) -> Any:
    if not bottom:
        raise MapleError("numeric exception: division by zero")
    if top and any(monomial for monomial, _ in bottom):
        return Ratio(top, bottom)
    top = collect((monomial, c / next(iter(bottom))[1]) for monomial, c in top)
    monomial, c = next(iter(top), (frozenset(), Fraction(0)))
    if len(top) <= 1 and not monomial:
        return c.numerator if c.denominator == 1 else c
    is_atom = len(top) == len(monomial) == c == 1 and next(iter(monomial))[1] == 1
    return next(iter(monomial))[0] if is_atom else Ratio(top, ONE)


def arithmetic(sign: str, left: Any, right: Any) -> Any:
    if sign == "^" and isinstance(right, Fraction):
        return Compound("radical", (left, right))
    if sign == "^":
        power: Any = 1
        for bit in bin(abs(right))[2:]:
            power = arithmetic("*", arithmetic("*", power, power), left if bit == "1" else 1)
        return power if right >= 0 else arithmetic("/", 1, power)
    a, b = ratio(left), ratio(right)
    if sign in "*/":
        top, bottom = (b.top, b.bottom) if sign == "*" else (b.bottom, b.top)
        return simplest(times(a.top, top), times(a.bottom, bottom))
    second = ((monomial, c if sign == "+" else -c) for monomial, c in times(b.top, a.bottom))
    return simplest(collect([*times(a.top, b.bottom), *second]), times(a.bottom, b.bottom))


def atoms(polynomial: Polynomial) -> set[Any]:
    return {atom for monomial, _ in polynomial for atom, _ in monomial}


def replace(value: Any, rule: Callable[[Any], Any]) -> Any:
    """Replaces from the top down every part for which the rule gives a value."""

    def expand(polynomial: Polynomial) -> Any:
        total: Any = 0
        for monomial, coefficient in polynomial:
            term = coefficient
            for atom, exponent in monomial:
                term = arithmetic("*", term, arithmetic("^", replace(atom, rule), exponent))
            total = arithmetic("+", total, term)
        return total

    if (image := rule(value)) is not None:
        return image
    if isinstance(value, tuple):
        return gather(replace(item, rule) for item in value)
    if isinstance(value, Compound):
        return build(value.kind, (replace(part, rule) for part in value.parts))
    if isinstance(value, Ratio) and any(replace(atom, rule) != atom for atom in atoms(value.top | value.bottom)):
        return arithmetic("/", expand(value.top), expand(value.bottom))
    return value


def text(value: Any) -> str:
    """As the format %a prints."""

    def summed(polynomial: Polynomial) -> str:
        terms = ([str(c), *sorted(f"{text(atom)}^{e}" for atom, e in monomial)] for monomial, c in polynomial)
        return "+".join(sorted("*".join(term) for term in terms)).replace("+-", "-")

    match value:
        case Name(spelling):
            plain = re.fullmatch(r"[A-Za-z_]\w*", spelling, re.ASCII) and spelling not in KEYWORDS
            return spelling if plain else f"`{spelling}`"
        case str():
            return f'"{value}"'
        case tuple():
            return ", ".join(map(text, value))
        case Compound("radical", (base, exponent)):
            return f"(({text(base)})^({exponent}))"
        case Compound() if value == IMAGINARY_UNIT:
            return "I"
        case Ratio(top, bottom):
            return summed(top) if bottom == ONE else f"({summed(top)})/({summed(bottom)})"
        case Compound("list" | "set" as kind, parts):
            return f"[{text(parts)}]" if kind == "list" else f"{{{text(parts)}}}"
        case Compound("index" | "call" as kind, (head, *rest)):
            return text(head) + ("[{}]" if kind == "index" else "({})").format(text(tuple(rest)))
        case Compound(sign, parts):
            return f" {sign} ".join(map(text, parts))
        case Module(exports):
            return f"Record({', '.join(f'{key} = {text(name.value)}' for key, name in exports.items())})"
        case Rtable(kind, sizes, cells):
            return f"{kind}({text(sizes)}, [{text(tuple(cells))}])"
    return str(value)
