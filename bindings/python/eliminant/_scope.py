"""The ring of a call: the one that holds its operands, changed by its keywords."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import BadArgumentError
from ._value import CLASSES

if TYPE_CHECKING:
    from ._ring import Ring

KEYWORDS = frozenset(["ring", "variables", "params", "mod", "over", "algebraic", "order"])


def origin(value: object) -> str:
    """The package of a value's class, such as "sympy", which is thus known without being imported."""
    return type(value).__module__.partition(".")[0]


def is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping) and origin(value) != "flint"


def text_of(value: Any) -> str:
    if isinstance(value, str):
        return value
    return ", ".join(map(text_of, value)) if is_collection(value) else str(value)


def names_of(value: Any) -> str:
    """Names between commas. A text is such a list already, but each item of a collection must be one name."""
    if not is_collection(value):
        return text_of(value)
    names = list(map(text_of, value))
    if faulty := [name for name in names if not name or len(name.partition("[")[0].replace(",", " ").split()) != 1]:
        raise BadArgumentError(f"{faulty[0]!r} is not one name: use one like x, x1, x_1, x[1] or α")
    return ", ".join(names)


def coefficients_of(keywords: Mapping[str, Any], default: str = "") -> str:
    """The library's text for the keywords `over`, `mod` and `algebraic`."""
    over = keywords.get("over")
    mod = keywords.get("mod")
    if over is not None and mod is not None:
        raise BadArgumentError("give either `over` or `mod`")
    base = default if over is None and mod is None else str(over if mod is None else mod)
    definitions = keywords.get("algebraic") or []
    if not definitions:
        return base
    field = "Q" if base in ("", "Z") else f"F_{base}" if base.isdigit() else base
    return field + "".join(f"({one})" for one in ([definitions] if isinstance(definitions, str) else definitions))


def settled(value: Any) -> Any:
    """An operand in which iterators have become lists, and the values of python-flint and matrices of NumPy ours."""
    if isinstance(value, _native.Handle | int | str):
        return value
    package = origin(value)
    if package == "flint":
        from ._flint import from_flint

        return from_flint(value)
    if package == "numpy" and getattr(value, "ndim", 0) == 2 and value.dtype.kind in "iub":
        return CLASSES["Matrix"]._from_numpy(value)
    if package == "sympy":
        return value.tolist() if getattr(value, "is_Matrix", False) else value
    return [settled(item) for item in value] if is_collection(value) else value


def leaves(value: Any) -> Iterator[Any]:
    if isinstance(value, list):
        for item in value:
            yield from leaves(item)
    else:
        yield value


class Scope:
    """Finds the ring. `parsed` keeps what a text was read as, where that was in this very ring."""

    def __init__(self, operands: Iterable[tuple[str, Any]], keywords: Mapping[str, Any], over_field: bool) -> None:
        self.keywords = keywords
        self.parsed: dict[str, list[Any]] = {}
        self.is_forced = any(value is not None for value in keywords.values())
        self.ring: Ring = self.find(operands)
        if over_field and keywords.get("over") is None and keywords.get("ring") is None:
            self.ring = self.ring._over_field

    def find(self, operands: Iterable[tuple[str, Any]]) -> Ring:
        ring: Ring | None = self.keywords.get("ring")
        if ring is not None:
            return ring
        polynomials: list[str] = []
        matrices: list[str] = []
        has_fractions = False
        for role, operand in operands:
            for value in leaves(operand):
                if isinstance(value, _native.Handle):
                    own = value if isinstance(value, CLASSES["Ring"]) else value.ring
                    ring = own if ring is None or ring is own else ring._common(own)
                elif isinstance(value, str):
                    is_matrix = role == "matrix" and value is operand and value.lstrip().startswith(("[[", "%%", "[ "))
                    (matrices if is_matrix else polynomials).append(value)
                elif isinstance(value, numbers.Rational):
                    has_fractions |= value.denominator != 1
                elif origin(value) == "sympy":
                    from ._sympy_terms import stand_in

                    polynomials.append(stand_in(value))
        if ring is None or (ring._is_of_numbers and (polynomials or matrices)):
            suggested = self.suggested(polynomials, matrices)
            ring = suggested if ring is None else suggested._common(ring)
        elif self.is_forced:
            ring = ring.replace(**{key: value for key, value in self.keywords.items() if key != "ring"})
        return ring._over_field if has_fractions and self.keywords.get("over") is None else ring

    def read(self, function: str, text: str) -> Any:
        keywords = self.keywords
        names = [names_of(keywords.get(key, "")) for key in ("params", "variables")]
        return _native.call(function, None, None, text, coefficients_of(keywords), *names, keywords.get("order") or "")

    def suggested(self, polynomials: list[str], matrices: list[str]) -> Ring:
        """The ring that the command would choose for these texts."""
        if len(matrices) == 1 and not polynomials:
            found = self.parsed[matrices[0]] = self.read("parse_matrices", matrices[0])
            return found[0].ring  # type: ignore[no-any-return]
        texts = [text for text in polynomials if text.strip()]
        for matrix in matrices:
            own = self.read("parse_matrices", matrix)[0].ring
            texts += [*own.variables, "1/2" if own.coefficients == "Q" else "1"]
        system = self.read("parse_system", ", ".join(texts) or "0")
        if len(texts) == 1 and not matrices:
            self.parsed[texts[0]] = system["polynomials"]
        return system["ring"]  # type: ignore[no-any-return]

    def moved(self, value: Any, function: str) -> Any:
        """A value in the ring, if it belongs there. Otherwise the library has the last word, and names both rings."""
        ring = self.ring
        if value.ring is ring or not (self.is_forced or ring._holds(value.ring)):
            return value
        return _native.call(function, None, ring, value, ring)

    def poly(self, value: Any) -> Any:
        if isinstance(value, CLASSES["Poly"]):
            return self.moved(value, "poly_to_ring")
        is_parsed = isinstance(value, str) and len(self.parsed.get(value, ())) == 1
        return self.poly(self.parsed[value][0]) if is_parsed else self.ring(value)

    def polys(self, values: Any) -> list[Any]:
        if isinstance(values, str):
            known = self.parsed.get(values)
            values = _native.call("poly_parse_list", None, self.ring, self.ring, values) if known is None else known
        return [self.poly(value) for value in (values if is_collection(values) else [values])]

    def matrix(self, value: Any) -> Any:
        matrix_class = CLASSES["Matrix"]
        if isinstance(value, str) and value.lstrip().startswith(("[[", "%%", "[ ")):
            known = self.parsed.get(value, ())
            value = known[0] if len(known) == 1 else _native.call("matrix_parse", None, self.ring, self.ring, value)
        if isinstance(value, matrix_class):
            return self.moved(value, "matrix_to_ring")
        # A list of polynomials is one column.
        is_nested = isinstance(value, list) and any(isinstance(row, list) for row in value)
        return matrix_class._from_rows(self, value if is_nested else [[entry] for entry in self.polys(value)])

    def values(self, value: Any) -> Any:
        if isinstance(value, list):
            return [self.values(item) for item in value]
        return (
            value if isinstance(value, _native.Handle) and not isinstance(value, CLASSES["Poly"]) else self.poly(value)
        )


def split(options: Mapping[str, Any]) -> tuple[dict[str, Any], Any]:
    """The keywords of the ring, and the others."""
    keywords = {key: value for key, value in options.items() if key in KEYWORDS}
    return keywords, {key: value for key, value in options.items() if key not in KEYWORDS}


def gather(options: Mapping[str, Any], *operands: tuple[str, Any], over_field: bool = False) -> tuple[Any, ...]:
    """Operands of the roles "poly", "polys" and "matrix" in one ring, then that ring, and then the other options."""
    keywords, others = split(options)
    operands = tuple((role, settled(value)) for role, value in operands)
    scope = Scope(operands, keywords, over_field)
    return *(getattr(scope, role)(value) for role, value in operands), scope.ring, others
