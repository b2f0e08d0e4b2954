"""The commands on polynomials that choose among several operations, or take any number of operands."""

from __future__ import annotations

import math
from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import reduce
from typing import TYPE_CHECKING, Any, Unpack

from . import _native
from ._calls import call, number
from ._classes import Chain
from ._errors import BadArgumentError
from ._options import current
from ._options import options as block_options
from ._poly import Poly
from ._ring import Ring
from ._scope import coefficients_of, gather, is_collection, names_of, origin, split

if TYPE_CHECKING:
    from ._options import Options, RingOptions
    from ._records import Record
    from ._types import MatrixLike, PolyLike, PolysLike, Variable

__all__ = [
    "apart", "cancel", "coefficients", "content", "crt", "degree", "divide", "evaluate", "expand", "factor", "gcd",
    "lcm", "linsolve", "mul", "reconstruct", "subresultants", "substitute",
]  # fmt: skip


def expand(poly: PolyLike, **options: Unpack[RingOptions]) -> Poly:
    """The polynomial that a text or an expression stands for.

    >>> el.expand("(x + 1)^7", mod=7)
    x^7 + 1
    """
    keywords, others = split(options)
    with block_options(**others):
        expanded: Poly = gather(keywords, ("poly", poly))[0]
    return expanded


def folded(function: str, neutral: int, polys: tuple[Any, ...], options: Mapping[str, Any]) -> Poly:
    """The operands are given one by one, or as one list."""
    is_list = len(polys) == 1 and (isinstance(polys[0], str) or is_collection(polys[0]))
    operands, ring, others = gather(options, ("polys", polys[0] if is_list else polys))
    # Only a lone operand has to meet the neutral one, to be normalised.
    operands = operands if len(operands) > 1 else [ring(neutral), *operands]
    result: Poly = reduce(lambda a, b: call(function, others, ("poly", a), ("poly", b)), operands)
    return result


def mul(*polys: PolyLike | PolysLike, **options: Unpack[RingOptions]) -> Poly:
    """The product of polynomials, or of a list of them.

    >>> el.mul("x + 1", "x - 1", algorithm="heap")
    x^2 - 1
    """
    return folded("poly_mul", 1, polys, options)


def gcd(*polys: PolyLike | PolysLike, **options: Unpack[RingOptions]) -> Poly:
    """The gcd of polynomials, or of a list of them: positive over Z, and monic over a field.

    >>> el.gcd("x^2 - y^2", "x^3 - y^3")
    x - y
    """
    return folded("poly_gcd", 0, polys, options)


def lcm(*polys: PolyLike | PolysLike, **options: Unpack[RingOptions]) -> Poly:
    """The least common multiple, normalised as the gcd is.

    >>> el.lcm(["x^2 - 1", "x + 1", "x"])
    x^3 - x
    """
    return folded("poly_lcm", 1, polys, options)


def divide(a: PolyLike, b: PolyLike, **options: Unpack[RingOptions]) -> Poly:
    """The exact quotient. Raises an `UndefinedError` if there is a remainder; `divmod` gives that.

    >>> el.divide("x^3 - 1", "x - 1")
    x^2 + x + 1
    """
    quotient: Poly = call("poly_div_exact", options, ("poly", a), ("poly", b))
    return quotient


def degree(poly: PolyLike, var: Variable | None = None, **options: Unpack[RingOptions]) -> int:
    """The degree in a variable, or else the total degree; -1 for zero.

    >>> el.degree("x^3*y + y^2", "y")
    2
    """
    return expand(poly, **options).degree(var)


def coefficients(poly: PolyLike, var: Variable | None = None, **options: Unpack[RingOptions]) -> list[Poly]:
    """The coefficients of all powers of a variable up to the degree, lowest first.

    >>> el.coefficients("(x + y)^2", "y")
    [x^2, 2*x, 1]
    """
    return expand(poly, **options).coefficients(var)


def content(poly: PolyLike, var: Variable | None = None, **options: Unpack[RingOptions]) -> Record:
    """A record of the `content` and the `primitive` part: in a variable, or else in all.

    >>> el.content("6*x*y + 4*y", "x")
    Record(content=2*y, primitive=3*x + 2)
    """
    operand, _, others = gather(options, ("poly", poly))
    parts: Record = operand.content(**others) if var is None else operand.content_in(var, **others)
    return parts


def substitute(poly: PolyLike, values: Mapping[Any, PolyLike], **options: Unpack[RingOptions]) -> Poly:
    """Replaces variables and parameters, all at once. The keys are those, or their names.

    >>> el.substitute("x^2 + y", {"x": "t + 1", "y": Fraction(1, 2)})
    t^2 + 2*t + 3/2
    """
    operand, images, _, others = gather(options, ("poly", poly), ("polys", list(values.values())))
    result: Poly = operand.substitute(dict(zip(values, images, strict=True)), **others)
    return result


def evaluate(
    poly: PolyLike, points: PolysLike, var: Variable | None = None, **options: Unpack[RingOptions]
) -> list[Poly]:
    """The values of a polynomial, with a variable replaced by each of the points.

    >>> el.evaluate("x^3 - x", [2, 3, Fraction(1, 2)])
    [6, 24, -3/8]
    """
    values: list[Poly] = call("poly_evaluate_many", options, ("poly", poly), ("variable", var), ("polys", points))
    return values


def factor(
    poly: PolyLike, *, square_free: bool = False, absolute: bool = False, **options: Unpack[RingOptions]
) -> Record:
    """The irreducible factors: a record of the `constant` and the lists `factors` and `multiplicities`.

    With `square_free` it is the square-free decomposition, and with `absolute` the record of `Poly.absolute_factors`.

    >>> el.factor("2*x^3 - 2*x*y^2")
    Record(constant=2, factors=[x, x - y, x + y], multiplicities=[1, 1, 1])
    """
    if square_free and absolute:
        raise BadArgumentError("give either `square_free` or `absolute`")
    function = "poly_square_free" if square_free else "poly_absolute_factors" if absolute else "poly_factor"
    factorization: Record = call(function, options, ("poly", poly))
    return factorization


def crt(images: PolysLike, moduli: Iterable[int], *, rational: bool = False, **options: Unpack[RingOptions]) -> Poly:
    """The polynomial with the least integer coefficients that is congruent to each image modulo its modulus.

    The images may be of rings modulo those. With `rational`, the coefficients are the small fractions instead.

    >>> el.crt(["51*x + 3", "52*x + 3"], [101, 103], rational=True)
    1/2*x + 3
    """
    moduli = list(moduli)
    if not isinstance(images, str):
        images = [one.ring.replace(over="Z")(one) if isinstance(one, Poly) else one for one in images]
    polys, ring, others = gather(options, ("polys", images))
    settings = current().changed(others)
    joined: Poly = _native.call("poly_chinese_remainder", settings, ring, ring, polys, list(map(number, moduli)))
    return ring._over_field(joined).reconstruct_rationals(math.prod(moduli), **others) if rational else joined


def cancel(fraction: PolyLike, **options: Unpack[RingOptions]) -> Poly:
    """A rational function in lowest terms, in the ring whose parameters are all its names.

    >>> f = el.cancel("(x^2 - y^2)/(x^2 + x*y)")
    >>> f, f.numerator(), f.denominator()
    ((x - y)/x, x - y, x)
    """
    keywords, others = split(options)
    if isinstance(fraction, str) and not keywords.get("ring"):
        names = [names_of(keywords.get(key, "")) for key in ("params", "variables")]
        found = _native.call(
            "parse_fractions", current().changed(others), None, fraction, coefficients_of(keywords), *names, ""
        )
        if len(found["values"]) != 1:
            raise BadArgumentError(f"expected one rational function, but the text has {len(found['values'])}")
        value: Poly = found["values"][0]
        return value
    is_text = isinstance(fraction, str) or origin(fraction) == "sympy"
    operand, ring, _ = gather(keywords, ("values", [] if is_text and keywords.get("ring") else [fraction]))
    return ring.fraction_field()(operand[0] if operand else fraction)  # type: ignore[no-any-return]


def apart(fraction: PolyLike, var: Poly | str | None = None, **options: Unpack[RingOptions]) -> Record:
    """The partial fractions: a record of the `polynomial` part and the list `fractions`.

    Each of those is a record of `numerator`, `factor` and `exponent`.

    >>> el.apart("(x^3 + 1)/(x^2 - x)").fractions
    [Record(numerator=-1, factor=x, exponent=1), Record(numerator=2, factor=x - 1, exponent=1)]
    """
    value = cancel(fraction, **options)
    if var is None and len(value.ring.params) != 1:
        raise BadArgumentError(f"name the variable, one of: {', '.join(value.ring.params)}")
    return value.partial_fractions(value.ring.params[0] if var is None else var, **split(options)[1])


def subresultants(
    a: PolyLike,
    b: PolyLike,
    var: Variable | None = None,
    *,
    indices: Iterable[int] | None = None,
    **options: Unpack[RingOptions],
) -> list[Poly]:
    """The subresultants S_0, S_1, and so on, or those with some indices. A `Chain` keeps its work for later questions.

    >>> el.subresultants("y^4 + x*y + 1", "y^3 - x", "y", indices=[0, 1])
    [8*x^4 + 1, 4*x^2*y + 2*x]
    """
    first, second, _, others = gather(options, ("poly", a), ("poly", b))
    chain = Chain(first, second, var, **others)
    return chain.subresultants(**others) if indices is None else chain.select(indices, **others)


def linsolve(equations: PolysLike | MatrixLike, b: MatrixLike | None = None, **options: Unpack[RingOptions]) -> Any:
    """Solves linear equations, or A X = B. Raises an `UndefinedError` if there is no solution.

    For equations it gives a dictionary with a value for each variable. The earliest ones are solved for, and the others
    are their own values. With `variables`, all other names are parameters. For matrices it gives a record of the
    `matrix` X times its `denominator`.

    >>> el.linsolve("a*x + y = 1, x - y = b", variables="x, y")
    {x: (b + 1)/(a + 1), y: (-a*b + 1)/(a + 1)}
    >>> el.linsolve([[2, 1], [1, 2]], [1, 0])
    Record(matrix=Matrix([[2], [-1]]), denominator=3)
    """
    if b is not None:
        return call("matrix_solve", options, ("matrix", equations), ("matrix", b))
    keywords, others = split(options)
    unknowns = keywords.pop("variables", None)
    polys, ring, _ = gather(keywords, ("polys", equations), over_field=True)
    if unknowns is not None:
        names = Ring(unknowns).variables
        ring = ring.replace(
            variables=names, params=[name for name in ring.variables + ring.params if name not in names]
        )
    values = call("solve_linear", others, ("ring", ring), ("polys", list(map(ring, polys))))
    return dict(zip(ring.gens, values, strict=True))


def reconstruct(
    black_box: Callable[[int, Sequence[int]], Iterable[int] | None],
    ring: Ring,
    count: int = 1,
    **options: Unpack[Options],
) -> list[Poly]:
    """Recovers `count` rational functions of the parameters of a ring from their values modulo primes.

    `black_box(p, point)` gives those values at a list of residues, or None if it meets a division by zero. The result
    is probable.

    >>> el.reconstruct(lambda p, at: [(at[0] + 1) * pow(at[1], -1, p)], el.Ring(params="s, t"))
    [(s + 1)/t]
    """

    def probe(prime: int, point: bytes) -> bytes | None:
        found = black_box(prime, array("q", point).tolist())
        if found is None:
            return None
        residues = array("q", [int(value) % prime for value in found])
        if len(residues) != count:
            raise BadArgumentError(f"the black box gave {len(residues)} values, and not {count}")
        return residues.tobytes()

    return _native.reconstruct(current().changed(options), ring, probe, len(ring.params), count)
