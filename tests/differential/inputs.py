"""Random input that leans toward tiny fields, the boundaries of words, and degenerate operands."""

from collections.abc import Callable

import flint
from library import UNSUPPORTED, Failure

BOUNDARY_PRIMES = [
    *(2**26 - 5, 2**26 + 15, 2**31 - 1, 2**31 + 11, 2**32 + 15, 2**50 - 27, 2**50 + 55, 2**62 - 57),
    *(2**63 - 25, 2**63 + 29, 2**64 - 59, 2**64 + 13, 2**127 - 1),
]
BOUNDARY_BITS = [31, 32, 50, 52, 61, 62, 63, 64, 127, 128]


class Case:
    """A random ring, in our library and in FLINT. A modulus of 0 means Q."""

    def __init__(self, library, rng, variables=(1, 1, 2, 2, 3, 4), moduli=None, order="lex"):
        self.library, self.rng, self.names = library, rng, tuple("xyzw"[: rng.choice(variables)])
        self.modulus = rng.choice(moduli or [0, 0, 0, 0, 2, 2, 3, 5, 257, *rng.sample(BOUNDARY_PRIMES, 3)])
        self.integral = flint.fmpz_mpoly_ctx.get(self.names, "lex")
        if self.modulus == 0:
            self.peer = flint.fmpq_mpoly_ctx.get(self.names, order)
        else:
            kind = flint.nmod_mpoly_ctx if self.modulus < 2**63 else flint.fmpz_mod_mpoly_ctx
            self.peer = kind.get(self.names, self.modulus, order)
        self.ring = library.call("ring_new", str(self.modulus or "Q"), "", ",".join(self.names), order)
        self.zero, self.one, self.x = self.peer.constant(0), self.peer.constant(1), self.peer.gens()[0]
        self.wide, self.fractions, self.log = rng.random() < 0.3, self.modulus == 0 and rng.random() < 0.25, []

    def number(self):
        rng = self.rng
        value = rng.randint(-3, 3)
        if self.wide and rng.random() < 0.6:
            value += rng.choice([-1, 1]) * 2 ** rng.choice(BOUNDARY_BITS)
        if self.modulus:
            return rng.choice([value, value, rng.randrange(self.modulus)]) % self.modulus
        return flint.fmpq(value, rng.choice([1, 2, 3, 2**62 + 1]) if self.fractions else 1)

    def poly(self, degree=3, terms=5):
        """The degree is in each variable. One in ten is zero, a constant or a single term."""
        rng = self.rng
        if rng.random() < 0.1:
            degree, terms = rng.choice([(0, 0), (0, 1), (degree, 1)])
        elif len(self.names) == 1 and degree > 1:
            degree, terms = degree * (scale := rng.choice([1, 1, 2, 4])), terms * scale
        drawn = {tuple(rng.randint(0, degree) for _ in self.names): self.number() for _ in range(terms)}
        return self.peer.from_dict({exponents: c for exponents, c in drawn.items() if c})

    def nonzero(self, degree=3, terms=5):
        return self.poly(degree, terms) or self.one

    def pair(self, degree=3, terms=5):
        """Often with a common factor, and sometimes equal."""
        a, b, common = self.poly(degree, terms), self.poly(degree, terms), self.nonzero(2, 3)
        return self.rng.choice([(a, b), (a, b), (a, b), (a * common, b * common), (a * common, common), (a, a)])

    def matrix(self, rows, columns):
        """Of numbers or of small polynomials, often with dependent rows."""
        degree = 0 if max(rows, columns) > 4 or self.rng.random() < 0.4 else 1
        entries = [[self.poly(degree, self.rng.randint(1, 2)) for _ in range(columns)] for _ in range(rows)]
        if rows > 1 and self.rng.random() < 0.3:
            entries[self.rng.randrange(rows)] = [a + b for a, b in zip(entries[0], entries[-1], strict=True)]
        return entries

    def read(self, text):
        if self.modulus == 0:
            return flint.fmpq_mpoly(text, self.peer)
        terms = flint.fmpz_mpoly(text, self.integral).to_dict()
        return self.peer.from_dict({exponents: int(c) % self.modulus for exponents, c in terms.items()})

    def handle(self, value):
        if isinstance(value, list):
            rows = value and isinstance(value[0], list)
            return self.library.call("matrix_parse", self.ring, str(value)) if rows else list(map(self.handle, value))
        return self.library.call("poly_parse", self.ring, str(value)) if hasattr(value, "context") else value

    def ours(self, name, *arguments, algorithms="", read=None):
        """A function of ours, on any number of threads, and half of the time with one of its algorithms forced."""
        algorithm = self.rng.choice(algorithms.split()) if algorithms and self.rng.random() < 0.5 else "auto"
        self.log.append(f"{name}{arguments} modulo {self.modulus} by {algorithm}")
        library, handles = self.library, [self.handle(argument) for argument in arguments]
        library.raw("context_set_threads", self.rng.choice([1, 2, 3]))
        library.raw("context_set_algorithm", algorithm)
        try:
            result = library.call(name, *handles)
        except Failure as failure:
            if failure.status != UNSUPPORTED or algorithm == "auto":
                raise
            result = None
        finally:
            library.raw("context_set_algorithm", "auto")
        return library.value(result or library.call(name, *handles), read or self.read)


# What a check is given: it makes the case, from the keywords of `Case`.
Make = Callable[..., Case]
