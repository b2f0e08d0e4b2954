"""SymPy's polynomials as ours, with the generators and the domain that SymPy would choose, and the way back."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

import sympy
from sympy.polys.polyerrors import BasePolynomialError
from sympy.polys.polyoptions import allowed_flags, build_options

from .._poly import Poly
from .._ring import Ring
from .._sympy_terms import sum_of_terms, to_expression
from .._terms import Exponents, integer_terms
from ._expressions import Declined, in_order, names, plain_symbols, read

# Options that leave the domain to the expressions.
PLAIN_OPTIONS = {"order", "polys", "method", "frac"}


class Numbers:
    """The numbers under a domain: Z, Q, a prime field or a number field. Their elements cross as coordinates."""

    def __init__(self, domain: Any) -> None:
        self.domain = domain
        self.is_algebraic = domain.is_AlgebraicField or domain.is_QQ_I
        if domain.is_ZZ or domain.is_QQ:
            self.coefficients = "Z" if domain.is_ZZ else "Q"
        elif domain.is_FiniteField and sympy.isprime(domain.characteristic()):
            self.coefficients = str(domain.characteristic())
        elif domain.is_QQ_I or (domain.is_AlgebraicField and domain.dom.is_QQ and domain.mod.degree() > 1):
            minimal = [1, 0, 1] if domain.is_QQ_I else [fraction(c) for c in reversed(domain.mod.to_list())]
            self.coefficients = f"Q(a: {Ring('a')(dict(enumerate(minimal)))})"
        else:
            raise Declined

    def coordinates(self, element: Any) -> list[Fraction]:
        if self.domain.is_QQ_I:
            return [fraction(element.x), fraction(element.y)]
        if self.is_algebraic:
            return [fraction(value) for value in reversed(element.to_list())]
        return [Fraction(int(element)) if self.domain.is_FiniteField else fraction(element)]

    def element(self, coordinates: Mapping[int, Fraction]) -> Any:
        """From those that are not zero."""
        if self.domain.is_ZZ or self.domain.is_FiniteField:
            return self.domain(int(coordinates[0]))
        values = [sympy.QQ(*coordinates.get(power, 0).as_integer_ratio()) for power in range(max(coordinates) + 1)]
        if self.domain.is_QQ_I:
            return self.domain(*values)
        return self.domain.new(values[::-1]) if self.is_algebraic else values[0]


def fraction(value: Any) -> Fraction:
    return Fraction(int(value.numerator), int(value.denominator))


class Problem:
    """The operands of a call, in a lexicographic ring.

    Its variables are the `gens`. The symbols of the domain, `params`, are further variables if the domain is a ring of
    polynomials, and else parameters.
    """

    def __init__(self, operands: Sequence[Any], gens: Sequence[Any], args: Mapping[str, Any], *flags: str) -> None:
        try:
            allowed_flags(args, ["polys", *flags])
            self.options = build_options(gens, dict(args))
            symbols = plain_symbols(operands) if args.keys() <= PLAIN_OPTIONS else None
            if symbols is not None and all(isinstance(gen, sympy.Symbol) for gen in self.options.gens):
                self.read_expressions(operands, symbols)
            else:
                self.read_polys(*sympy.parallel_poly_from_expr(list(operands), *gens, **args))
        except BasePolynomialError:
            raise Declined from None

    def describe(self, gens: Sequence[Any], domain: Any) -> None:
        self.gens = tuple(gens)
        self.domain = domain
        is_composite = domain.is_PolynomialRing or domain.is_FractionField
        self.params = tuple(domain.symbols) if is_composite else ()
        self.numbers = Numbers(domain.domain if is_composite else domain)
        variables = names(len(self.gens) + len(self.params))
        self.flat = Ring(variables, over=self.numbers.coefficients, order="lex")
        self.ring = self.flat.replace(params=variables[len(self.gens) :]) if domain.is_FractionField else self.flat

    def read_expressions(self, operands: Sequence[Any], symbols: set[Any]) -> None:
        given = self.options.gens
        ordered = given + in_order(symbols - set(given))
        polys = read(operands, ordered, Ring(names(len(ordered)), order="lex"))
        # Symbols may have cancelled.
        kept = [at for at in range(len(ordered)) if at < len(given) or any(poly.degree(at) > 0 for poly in polys)]
        if len(kept) < len(ordered):
            ordered = tuple(ordered[at] for at in kept)
            polys = renumbered(polys, kept)
        if not ordered or not polys:
            raise Declined
        numbers = sympy.ZZ if all(poly.denominator() == 1 for poly in polys) else sympy.QQ
        params = ordered[len(given) :] if given else ()
        self.describe(given or ordered, numbers.poly_ring(*params) if params else numbers)
        self.polys = list(map(self.ring, polys))
        self.wants_polys = bool(self.options.polys)
        self.options = self.options.clone({"gens": self.gens, "domain": self.domain, "polys": self.wants_polys})

    def read_polys(self, polys: Sequence[Any], options: Any) -> None:
        self.describe(options.gens, options.domain)
        self.options = options
        self.wants_polys = bool(options.polys)
        self.polys = [self.from_terms(poly.rep.to_dict()) for poly in polys]

    def from_terms(self, terms: Mapping[Exponents, Any]) -> Poly:
        if not self.domain.is_FractionField:
            if self.params:
                terms = {row + inner: number for row, poly in terms.items() for inner, number in poly.items()}
            return self.from_numbers(terms)
        origin = (0,) * len(self.gens)
        summands = []
        for row, coefficient in terms.items():
            numerator = self.from_numbers({row + inner: number for inner, number in coefficient.numer.items()})
            denominator = self.from_numbers({origin + inner: number for inner, number in coefficient.denom.items()})
            summands.append(self.ring(numerator).divexact(self.ring(denominator)))
        return sum(summands, self.ring(0))

    def from_numbers(self, terms: Mapping[Exponents, Any]) -> Poly:
        coordinates = {row: self.numbers.coordinates(number) for row, number in terms.items()}
        if not self.numbers.is_algebraic:
            return self.flat({row: values[0] for row, values in coordinates.items()})
        spread = {(*row, power): value for row, values in coordinates.items() for power, value in enumerate(values)}
        return self.flat(Ring([*self.flat.variables, "a"])(spread))

    def to_numbers(self, poly: Poly) -> dict[Exponents, Any]:
        """The terms in all `gens` and `params` of a polynomial whose denominator is a number."""
        scale = int(poly.denominator())
        count = len(self.flat.variables)
        coordinates: dict[Exponents, dict[int, Fraction]] = {}
        for row, numerator in zip(*integer_terms(poly), strict=True):
            coordinates.setdefault(row[:count], {})[sum(row[count:])] = Fraction(numerator, scale)
        return {row: self.numbers.element(values) for row, values in coordinates.items()}

    def to_terms(self, poly: Poly) -> dict[Exponents, Any]:
        """The terms in the `gens`, with coefficients of the domain."""
        count = len(self.gens)
        has_fractions = self.domain.is_FractionField
        terms = self.to_numbers(poly.numerator() if has_fractions else poly)
        if not self.params:
            return terms
        groups: dict[Exponents, dict[Exponents, Any]] = {}
        for row, number in terms.items():
            groups.setdefault(row[:count], {})[row[count:]] = number
        if not has_fractions:
            return {row: self.domain.ring.from_dict(group) for row, group in groups.items()}
        field = self.domain.field
        denominator = field.ring.from_dict(
            {row[count:]: one for row, one in self.to_numbers(poly.denominator()).items()}
        )
        return {row: field.new(field.ring.from_dict(group), denominator) for row, group in groups.items()}

    def to_poly(self, poly: Poly, skipped: int = 0) -> Any:
        """SymPy's polynomial, in the `gens` after the first `skipped`."""
        terms = {row[skipped:]: coefficient for row, coefficient in self.to_terms(poly).items()}
        rep = sympy.polys.polyclasses.DMP.from_dict(terms, len(self.gens) - skipped - 1, self.domain)
        return sympy.Poly.new(rep, *self.gens[skipped:])

    def to_expression(self, poly: Poly) -> Any:
        if self.domain.is_ZZ or self.domain.is_QQ:
            return to_expression(poly, self.gens)
        terms = self.to_terms(poly).items()
        return sum_of_terms(((row, self.domain.to_sympy(coefficient)) for row, coefficient in terms), self.gens)

    def result(self, poly: Poly, skipped: int = 0) -> Any:
        """A polynomial or an expression, as the call asks. The first `skipped` generators have been eliminated."""
        return (
            self.to_poly(poly, skipped) if self.wants_polys and skipped < len(self.gens) else self.to_expression(poly)
        )


def renumbered(polys: Sequence[Poly], kept: Sequence[int]) -> list[Poly]:
    """Polynomials in some variables of their ring, in a ring of those alone."""
    ring = Ring(names(len(kept)), order="lex")
    images = [ring.gens[kept.index(at)] if at in kept else ring(0) for at in range(len(polys[0].ring.variables))]
    return [poly.map_to(ring, images) for poly in polys]
