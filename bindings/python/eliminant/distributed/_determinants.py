"""Determinants and resultants from their images. Bounds on coefficients and degrees say how many are needed, so the
results are proved."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import TYPE_CHECKING, Any, Unpack

from .._arithmetic import crt, lcm
from .._errors import UnsupportedError
from .._functions import interpolate
from .._matrix import Matrix
from .._poly import Poly
from .._ring import Ring
from .._scope import gather
from .._terms import flat_terms
from ._job import Folder, Job, Task

if TYPE_CHECKING:
    from .._options import RingOptions
    from .._types import MatrixLike, PolyLike, Variable

# A job with fewer primes than this is also cut by points. It does not depend on the cluster, so that one of another
# size can go on from the same images.
LEAST_TASKS = 32


@dataclass
class Plan:
    """A polynomial that `compute` gives from polynomials, and that commutes with their specialisation."""

    name: str
    compute: Callable[..., Poly]
    polys: list[Poly]
    arguments: list[int]
    # A specialisation is only valid if none of these vanishes.
    guards: list[Poly]
    # Bounds on the square of any coefficient, and on the degree in each variable.
    square_bound: int
    degrees: list[int]


def whole(polys: list[Poly], arguments: list[int], compute: Callable[..., Poly], prime: int) -> Poly:
    ring = polys[0].ring.replace(mod=prime)
    return compute(list(map(ring, polys)), *arguments)


def at_points(
    polys: list[Poly], arguments: list[int], compute: Callable[..., Poly], prime: int, var: int, points: list[int]
) -> list[Poly]:
    ring = polys[0].ring.replace(mod=prime)
    values = [ring(poly).evaluate_many(var, points) for poly in polys]
    return [compute(list(specialised), *arguments) for specialised in zip(*values, strict=True)]


def through_points(_polys: list[Poly], _arguments: list[int], var: int, points: list[int], values: list[Poly]) -> Poly:
    return interpolate(var, points, values)


def lucky_points(plan: Plan, prime: int, var: int) -> list[int]:
    """Enough to interpolate at, or none if the field is too small."""
    ring = plan.polys[0].ring.replace(mod=prime)
    guards = list(map(ring, plan.guards))
    lucky = (point for point in range(prime) if all(guard.substitute({var: point}) for guard in guards))
    points = list(islice(lucky, plan.degrees[var] + 1))
    return points if len(points) > plan.degrees[var] else []


def images_by_prime(job: Job, plan: Plan, primes: Sequence[int]) -> list[Poly]:
    pieces = math.ceil(LEAST_TASKS / len(primes))
    # The variable of the greatest degree gives the most points to share.
    var = max(range(len(plan.degrees)), key=plan.degrees.__getitem__, default=None)
    is_cut = var is not None and pieces > 1 and plan.degrees[var] > 0
    tasks: dict[str, Task] = {}
    blocks: dict[int, dict[str, list[int]]] = {}
    for prime in primes:
        points = lucky_points(plan, prime, var) if var is not None and is_cut else []
        if not points:
            tasks[str(prime)] = (whole, (plan.compute, prime))
            continue
        blocks[prime] = {
            f"{prime}-{start}-of-{pieces}": points[start::pieces] for start in range(min(pieces, len(points)))
        }
        tasks |= {key: (at_points, (plan.compute, prime, var, block)) for key, block in blocks[prime].items()}
    images = job.images(tasks)

    joins: dict[str, Task] = {}
    for prime, own in blocks.items():
        points = [point for block in own.values() for point in block]
        joins[str(prime)] = (through_points, (var, points, [value for key in own for value in images[key]]))
    images |= job.images(joins)
    return [images[str(prime)] for prime in primes]


def carry_out(client: Any, plan: Plan, store: Folder | None, settings: dict[str, Any]) -> Poly:
    """In the ring of the polynomials, which is over Z or a prime field."""
    ring = plan.polys[0].ring
    job = Job(client, plan.name, [plan.polys, plan.arguments], store, settings)
    if ring.characteristic:
        return images_by_prime(job, plan, [ring.characteristic])[0]
    lucky = (prime for prime in job.primes() if all(map(ring.replace(mod=prime), plan.guards)))
    primes = [next(lucky)]
    # Residues of least magnitude are the coefficients once the modulus is above twice their bound.
    bits = primes[0].bit_length() - 1
    primes += islice(lucky, (4 * plan.square_bound).bit_length() // (2 * bits))
    return crt(images_by_prime(job, plan, primes), primes, ring=ring)


def integral_ring(ring: Ring) -> Ring:
    """The ring of the numerators: over Z or a prime field, with the parameters as variables."""
    if ring.coefficients not in ("Z", "Q") and not ring.coefficients.isdigit():
        raise UnsupportedError(f"a job on a cluster needs Z, Q or a prime field, and not {ring.coefficients}")
    return Ring(ring.variables + ring.params, over="Z" if ring.coefficients == "Q" else ring.coefficients)


def norm(poly: Poly) -> int:
    """The sum of the magnitudes of the coefficients, which bounds the values on the unit torus."""
    return sum(map(abs, flat_terms(poly)[1]))


def determinant_of(entries: list[Poly], order: int) -> Poly:
    return Matrix._from_entries(entries[0].ring, (order, order), entries).det()


def det(client: Any, matrix: MatrixLike, *, store: Folder | None = None, **options: Unpack[RingOptions]) -> Poly:
    """The determinant of a matrix over Z, Q or a prime field. It is proved."""
    given, ring, settings = gather(options, ("matrix", matrix))
    order, columns = given.shape
    if order != columns or order == 0:
        return given.det()  # type: ignore[no-any-return]
    integral = integral_ring(ring)
    rows = []
    scale = ring(1)
    for row in given:
        denominator = ring(lcm([integral(entry.denominator()) for entry in row]))
        rows.append([integral(entry * denominator) for entry in row])
        scale *= denominator
    # Hadamard's bound holds at every point of the unit torus, and so for every coefficient.
    square_bound = math.prod(sum(norm(entry) ** 2 for entry in row) for row in rows)
    degrees = [
        sum(max(0, *(entry.degree(var) for entry in row)) for row in rows) for var in range(len(integral.variables))
    ]
    plan = Plan("det", determinant_of, [entry for row in rows for entry in row], [order], [], square_bound, degrees)
    return ring(carry_out(client, plan, store, settings)).divexact(scale)  # type: ignore[no-any-return]


def resultant_of(operands: list[Poly], var: int) -> Poly:
    return operands[0].resultant(operands[1], var)


def resultant(
    client: Any,
    a: PolyLike,
    b: PolyLike,
    var: Variable | None = None,
    *,
    store: Folder | None = None,
    **options: Unpack[RingOptions],
) -> Poly:
    """The resultant in a variable of two polynomials over Z, Q or a prime field. It is proved."""
    first, second, ring, settings = gather(options, ("poly", a), ("poly", b))
    main = ring._only_variable([first, second]) if var is None else ring._index(var)
    m = first.degree(main)
    n = second.degree(main)
    if min(m, n) <= 0:
        return first.resultant(second, main)  # type: ignore[no-any-return]
    integral = integral_ring(ring)
    f = integral(first.numerator())
    g = integral(second.numerator())
    # The Sylvester matrix has n rows from f and m from g, and it changes if a leading coefficient vanishes.
    square_bound = (
        sum(norm(c) ** 2 for c in f.coefficients(main)) ** n * sum(norm(c) ** 2 for c in g.coefficients(main)) ** m
    )
    degrees = [
        0 if other == main else n * f.degree(other) + m * g.degree(other) for other in range(len(integral.variables))
    ]
    guards = [f.coefficient(main, m), g.coefficient(main, n)]
    plan = Plan("resultant", resultant_of, [f, g], [main], guards, square_bound, degrees)
    scale = first.denominator() ** n * second.denominator() ** m
    return ring(carry_out(client, plan, store, settings)).divexact(scale)  # type: ignore[no-any-return]
