"""The commands on ideals, modules and operators that take more than one call."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Unpack

from ._basis import Basis
from ._calls import call
from ._classes import OperatorAlgebra, Submodule, WeilAlgebra
from ._errors import BadArgumentError
from ._functions import standard_basis, strong_basis
from ._poly import Poly
from ._ring import Ring
from ._scope import gather, is_collection, leaves, settled, split, text_of

if TYPE_CHECKING:
    from ._matrix import Matrix
    from ._options import RingOptions
    from ._records import Record
    from ._types import MatrixLike, PolyLike, PolysLike

__all__ = [
    "groebner", "module_janet", "operator_expand", "operator_intersect", "operator_janet", "operator_kernel",
    "operator_lift", "operator_parametrize", "reduce", "weil",
]  # fmt: skip

# The names of the derivations by x are dx, Dx and d_x.
DERIVATION = re.compile(r"[dD].")
LOCAL_ORDER = re.compile(r"\b(neg|[dDlw]s\b)")


def is_strong(options: Mapping[str, Any], generators: Any) -> bool:
    """Whether an ideal is meant over Z or Z/n. As for the command, Z counts as Q unless it is asked for."""
    if options.get("over") in ("Z", "ZZ"):
        return True
    named = options.get("ring") or (Ring(over=options["over"]) if options.get("over") else None)
    rings = [named] if named else [leaf.ring for leaf in leaves(generators) if isinstance(leaf, Poly)]
    return options.get("mod") is None and any(ring.coefficients.startswith("Z/") for ring in rings)


def groebner(generators: PolysLike, **options: Unpack[RingOptions]) -> Any:
    """The reduced Gröbner basis, as a sequence of monic polynomials in ascending order, with the methods of `Basis`.

    With `over="Z"`, or over Z/n, it is the list of `strong_basis`. For a local order it is that of `standard_basis`.

    Choices for `algorithm`: "f4", "fglm", "hilbert", "gerdt", "buchberger".

    >>> x, y = el.Ring("x, y").gens
    >>> list(el.groebner([x**2 + y**2 - 1, x - y], order="lex"))
    [y^2 - 1/2, x - y]
    >>> el.groebner("2*x, 3*y", over="Z"), el.groebner("x - x^2, y^2 - x^3", order="negdegrevlex")
    ([3*y, 2*x, x*y], [x, y^2])
    """
    given = settled(generators)
    if LOCAL_ORDER.search(options.get("order") or ""):
        if is_strong(options, given):
            raise BadArgumentError("a local order needs a field, so it does not go with Z or Z/n")
        order = options.pop("order")
        return standard_basis(given, order, **options).polynomials
    return strong_basis(given, **options) if is_strong(options, given) else Basis(given, **options)


def reduce(generators: Basis | PolysLike, polys: PolyLike | PolysLike, **options: Unpack[RingOptions]) -> Any:
    """The normal form of a polynomial modulo an ideal, or the list of those of a list. Members give zero.

    >>> el.reduce("x^2 - y, y^2 - 1", ["x^5", "x^3"])
    [x, x*y]
    """
    given: Any = settled(generators)
    if not isinstance(given, Basis) and is_strong(options, given):
        forms = call("ideal_strong_normal_forms", options, ("ring", None), ("polys", given), ("polys", polys))
        return forms if is_collection(polys) else forms[0]
    if is_collection(polys):
        return call("basis_normal_forms", options, ("basis", given), ("polys", polys))
    return call("basis_normal_form", options, ("basis", given), ("poly", polys))


def module_janet(generators: MatrixLike, module_order: str = "top", **options: Unpack[RingOptions]) -> Record:
    """The Janet basis of the module that the rows generate: a record of `rows` and `multiplicative_variables`.

    A `Submodule` answers further questions.

    >>> el.module_janet("[[x, 1], [y, 0]]", "pot").rows
    Matrix([[0, y], [y, 0], [x, 1]])
    """
    rows, _, others = gather(options, ("matrix", generators))
    janet: Record = Submodule(rows, module_order, **others).janet(**others)
    return janet


def weil(generators: PolysLike, **options: Unpack[RingOptions]) -> WeilAlgebra:
    """The Weil algebra that is the quotient by some polynomials.

    >>> el.weil("e^3").evaluate("sin(e)", "pi/6", digits=6)
    [0.500000, 0.866025, -0.250000]
    """
    return WeilAlgebra(generators, **options)


def read_operators(options: Mapping[str, Any], table: str, *operands: Any) -> tuple[Any, ...]:
    """The algebra, the operands as matrices of its operators, and the other options.

    The factors of a text are multiplied in the order written. Unless the variables are declared, they are the names of
    the texts and of the table, the functions first.
    """
    keywords, others = split(options)
    operands = tuple(map(settled, operands))
    is_text = all(isinstance(leaf, str | int) for leaf in leaves(list(operands)))
    if is_text and not keywords.keys() & {"ring", "variables"}:
        words = re.findall(r"[^\W\d]\w*", f"{text_of(operands)} {table}")
        known = gather(keywords, ("polys", words))[1].variables
        derivations = re.findall(r"(\w+)\(\w+\)\s*=", table)
        keywords["variables"] = sorted(known, key=lambda name: name in derivations or bool(DERIVATION.match(name)))
    ring = gather(keywords, ("values", [leaf for leaf in leaves(list(operands)) if not isinstance(leaf, str)]))[1]
    algebra = OperatorAlgebra(ring, table, **others)

    def ordered_product(value: Any) -> Any:
        if isinstance(value, list):
            return list(map(ordered_product, value))
        return algebra.parse(value) if isinstance(value, str) else value

    matrices = [algebra.parse_matrix(one) if isinstance(one, str) else ordered_product(one) for one in operands]
    return algebra, *matrices, others


def operator_expand(operators: MatrixLike, table: str = "", **options: Unpack[RingOptions]) -> Matrix:
    """Differential operators with their functions on the left, as a matrix; a list is one column.

    A variable dx is the derivation by x, and `table` gives further derivatives. `OperatorAlgebra` has the details.

    >>> el.operator_expand("dx^2*s", table="dx(s) = c, dx(c) = -s")[0, 0]
    s*dx^2 + 2*c*dx - s
    """
    algebra, matrix, _ = read_operators(options, table, operators)
    expanded: Matrix = gather({"ring": algebra.ring}, ("matrix", matrix))[0]
    return expanded


def operator_janet(
    generators: MatrixLike, table: str = "", module_order: str = "top", **options: Unpack[RingOptions]
) -> Record:
    """The Janet basis of a left ideal or module of operators, as `module_janet` gives it.

    >>> el.operator_janet("x*dx - 1, dx^2").rows
    Matrix([[dx^2], [x*dx - 1]])
    """
    algebra, matrix, others = read_operators(options, table, generators)
    janet: Record = algebra.left_module(matrix, module_order, **others).janet(**others)
    return janet


def operator_lift(generators: MatrixLike, rows: MatrixLike, table: str = "", **options: Unpack[RingOptions]) -> Record:
    """Writes rows as left combinations of others: a record of the matrices `cofactors` and `remainders`.

    >>> el.operator_lift("x, dx", "1").cofactors
    Matrix([[dx, -x]])
    """
    algebra, matrix, targets, others = read_operators(options, table, generators, rows)
    lift: Record = algebra.lift(matrix, targets, **others)
    return lift


def operator_kernel(
    matrix: MatrixLike, table: str = "", *, right: bool = False, **options: Unpack[RingOptions]
) -> Matrix:
    """A matrix whose rows generate the left kernel of a matrix of operators, or whose columns the right one.

    >>> el.operator_kernel("[[dx], [dy]]")
    Matrix([[-dy, dx]])
    """
    algebra, operators, others = read_operators(options, table, matrix)
    kernel: Matrix = (algebra.right_kernel if right else algebra.left_kernel)(operators, **others)
    return kernel


def operator_parametrize(matrix: MatrixLike, table: str = "", **options: Unpack[RingOptions]) -> Record:
    """Parametrises the solutions of A*u = 0 as u = B*v: a record of the `matrix` B, `exact` and `obstructions`.

    >>> el.operator_parametrize("[[dx, dy]]").matrix
    Matrix([[-dy], [dx]])
    """
    algebra, operators, others = read_operators(options, table, matrix)
    parametrization: Record = algebra.parametrize(operators, **others)
    return parametrization


def operator_intersect(a: MatrixLike, b: MatrixLike, table: str = "", **options: Unpack[RingOptions]) -> Matrix:
    """A parametrisation of what two matrices of operators both parametrise.

    >>> el.operator_intersect("[[dy], [-dx]]", "[[x, 0], [0, x]]")
    Matrix([[x^2*dy], [-x^2*dx - 2*x]])
    """
    algebra, first, second, others = read_operators(options, table, a, b)
    intersection: Matrix = algebra.intersection(first, second, **others)
    return intersection
