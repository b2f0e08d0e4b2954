"""Gröbner bases over Q from those modulo primes."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Unpack

from .._arithmetic import crt
from .._basis import Basis
from .._errors import UndefinedError, UnsupportedError
from .._options import current
from .._poly import Poly
from .._scope import gather
from .._terms import Exponents, flat_terms
from ._job import Folder, Job

if TYPE_CHECKING:
    from .._options import RingOptions
    from .._types import PolysLike

# The primes of the first round. Each further round adds half as many again, which trades rounds against spare images.
FIRST_PRIMES = 4


def basis_modulo(generators: list[Poly], prime: int) -> list[Poly]:
    return list(Basis(generators, mod=prime))


def leading_monomials(basis: list[Poly]) -> tuple[Exponents, ...]:
    return tuple(tuple(flat_terms(poly)[0][: len(poly.ring.variables)]) for poly in basis)


def lifted(images: dict[int, list[Poly]]) -> list[Poly] | None:
    """The basis that all images but the last suggest, if the last confirms it."""
    *primes, witness = images
    basis = []
    # The last elements mostly have the longest coefficients, so too few primes show soon.
    for place in reversed(range(len(images[witness]))):
        expected = images[witness][place]
        try:
            poly = crt([images[prime][place] for prime in primes], primes, rational=True)
            if expected.ring(poly) != expected:
                return None
        except UndefinedError:
            return None
        basis.append(poly)
    return basis[::-1]


def groebner(
    client: Any, generators: PolysLike, *, store: Folder | None = None, **options: Unpack[RingOptions]
) -> list[Poly]:
    """The reduced Gröbner basis over Q, monic and ascending. It is probable: one more prime has confirmed it."""
    polys, ring, settings = gather(options, ("polys", generators), over_field=True)
    if ring.coefficients not in ("Z", "Q") or ring.params:
        raise UnsupportedError("a basis on a cluster needs coefficients in Q, without parameters")
    if current().changed(settings).certify:
        raise UnsupportedError("a basis on a cluster cannot be certified")
    numerators = [poly.numerator() for poly in polys if poly]
    if not numerators:
        return []
    job = Job(client, "groebner", [numerators], store, settings)
    coefficients = [coefficient for poly in numerators for coefficient in flat_terms(poly)[1]]
    primes = (prime for prime in job.primes() if all(coefficient % prime for coefficient in coefficients))

    # Unlucky primes are rare, and show by other leading monomials than most have.
    groups: dict[tuple[Exponents, ...], dict[int, list[Poly]]] = {}
    taken = 0
    while True:
        batch = [next(primes) for _ in range(max(FIRST_PRIMES, taken // 2))]
        taken += len(batch)
        images = job.images({str(prime): (basis_modulo, (prime,)) for prime in batch})
        for prime in batch:
            groups.setdefault(leading_monomials(images[str(prime)]), {})[prime] = images[str(prime)]
        majority = max(groups.values(), key=len)
        if len(majority) > 1 and (basis := lifted(majority)) is not None:
            return basis
