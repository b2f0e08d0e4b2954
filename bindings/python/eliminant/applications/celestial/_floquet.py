"""The monodromy matrix of a periodic linear system, as an exact series in a small parameter. After Prokopenya.

For x' = (A0 + B(t))*x we put x = exp(A0*t)*y, and find each order of y by one integration. All functions are
polynomials in t, cos t and sin t, so the monodromy matrix is one in pi. The number of products of matrices is the
square of the degree.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import eliminant as el

from .._arguments import whole_number

Rows = list[list[el.Poly]]

# The orders grow in the powers of t, in the harmonics and in the length of their numbers at once.
MAX_DEGREE = 40
# A harmonic is a polynomial of this degree in the cosine.
MAX_HARMONIC = 100
RESERVED = ("sin_t", "cos_t", "t", "pi", "rho", "nu")
WAVE = re.compile(r"\b(sin|cos)\(\s*(?:(\d{1,9})\s*\*?\s*)?t\s*\)")
NAME = re.compile(r"\b[^\W\d]\w*(\s*\()?")


class Waves:
    """Polynomials in t, cos t, sin t and a small parameter, cut off above a degree in that."""

    def __init__(self, small: str, degree: int, params: Sequence[str] = ()) -> None:
        self.ring = el.Ring(["sin_t", "cos_t", "t", small], params=params, order="lex")
        self.sin, self.cos, self.t, self.small = self.ring.gens
        self.degree = degree
        self._integrals: dict[tuple[int, ...], el.Poly] = {}

    def reduced(self, poly: el.Poly) -> el.Poly:
        return poly % self.small ** (self.degree + 1) % (self.sin**2 + self.cos**2 - 1)

    def harmonic(self, k: int) -> tuple[el.Poly, el.Poly]:
        """cos(k*t) and sin(k*t)."""
        cos, sin = self.ring(1), self.ring(0)
        for _ in range(whole_number(k, "a multiple of t", 0, MAX_HARMONIC)):
            cos, sin = self.reduced(cos * self.cos - sin * self.sin), sin * self.cos + cos * self.sin
        return cos, sin

    def derivative(self, poly: el.Poly) -> el.Poly:
        turning = self.cos * poly.derivative(self.sin) - self.sin * poly.derivative(self.cos)
        return self.reduced(poly.derivative(self.t) + turning)

    def _antiderivative(self, sin: int, cos: int, power: int) -> el.Poly:
        """That of a reduced monomial. Each call descends, by parts, in the power of t or of the cosine."""
        if (sin, cos, power) not in self._integrals:
            # From below, so that the recursion stays shallow.
            for lower in range(cos % 2, whole_number(cos, "the highest harmonic", 0, MAX_DEGREE * MAX_HARMONIC), 2):
                self._antiderivative(sin, lower, power)
            if sin == cos == 0:
                found = self.t ** (power + 1) / (power + 1)
            else:
                guess = -(self.cos ** (cos + 1)) / (cos + 1) if sin else self.cos ** (cos - 1) * self.sin / cos
                guess *= self.t**power
                found = guess - self.integral(self.derivative(guess) - self.sin**sin * self.cos**cos * self.t**power)
            self._integrals[sin, cos, power] = found - self.at_zero(found)
        return self._integrals[sin, cos, power]

    def integral(self, poly: el.Poly) -> el.Poly:
        """From 0 to t."""
        terms = self.reduced(poly).terms()
        return sum((c * self.small**k * self._antiderivative(*row) for (*row, k), c in terms), self.ring(0))

    def at_zero(self, poly: el.Poly) -> el.Poly:
        return poly(sin_t=0, cos_t=1, t=0)

    def mean(self, poly: el.Poly) -> el.Poly:
        """That of a periodic function."""
        return self.integral(poly).coefficient(self.t, 1)

    def order(self, poly: el.Poly, k: int) -> el.Poly:
        return poly.coefficient(self.small, k)

    def product(self, a: Rows, b: Rows) -> Rows:
        columns = list(zip(*b, strict=True))
        zero = self.ring(0)
        return [[self.reduced(sum(map(el.Poly.__mul__, row, column), zero)) for column in columns] for row in a]

    def identity(self, size: int) -> Rows:
        return [[self.ring(int(i == j)) for j in range(size)] for i in range(size)]


def combination(matrices: Sequence[Rows], factors: Sequence[el.Poly | Fraction | int]) -> Rows:
    indices = range(len(matrices[0]))
    pairs = list(zip(matrices, factors, strict=True))
    zero = matrices[0][0][0].ring(0)
    return [[sum((matrix[i][j] * factor for matrix, factor in pairs), zero) for j in indices] for i in indices]


def exponential(waves: Waves, matrix: Rows) -> Rows:
    """exp(A*t) = sum of y[j](t)*A^j, where the y[j] solve A's characteristic equation and start as a unit matrix."""
    size = len(matrix)
    characteristic = el.Matrix(matrix).charpoly("nu")
    nu = characteristic.ring("nu")
    solutions: list[el.Poly] = []
    rest = characteristic
    for k in range(MAX_HARMONIC + 1):
        power = 0
        while not rest % (factor := nu**2 + k**2 if k else nu):
            rest //= factor
            solutions.extend(wave * waves.t**power for wave in waves.harmonic(k) if wave)
            power += 1
    if len(solutions) < size:
        raise el.UnsupportedError(
            f"the eigenvalues at zero must be i times integers up to {MAX_HARMONIC}, but some are roots of {rest}"
        )
    wronskian = []
    derivatives = solutions
    for _ in range(size):
        wronskian.append([waves.at_zero(y) for y in derivatives])
        derivatives = [waves.derivative(y) for y in derivatives]
    inverse = el.Matrix(wronskian).inverse()
    zero = waves.ring(0)
    factors = [sum((y * inverse.matrix[i, j] for i, y in enumerate(solutions)), zero) for j in range(size)]
    powers = [waves.identity(size)]
    while len(powers) < size:
        powers.append(waves.product(powers[-1], matrix))
    return combination(powers, [factor / inverse.denominator for factor in factors])


@dataclass(frozen=True)
class Floquet:
    """Series in a small parameter, with polynomials in `pi` as coefficients, for the period 2*pi."""

    monodromy: el.Matrix
    multipliers: el.Poly
    """Its characteristic polynomial, in `rho`."""
    exponents: el.Poly
    """The polynomial in `nu` whose roots are the characteristic exponents near 0, so that rho = exp(2*pi*nu)."""


def monodromy(waves: Waves, matrix: Rows) -> Floquet:
    size = len(matrix)
    orders = [[[waves.order(entry, k) for entry in row] for row in matrix] for k in range(waves.degree + 1)]
    if not all(entry.is_constant() for row in orders[0] for entry in row):
        raise el.UnsupportedError(f"the matrix must be constant where {waves.small} is zero")
    forward = exponential(waves, orders[0])
    backward = [[entry(sin_t=-waves.sin, t=-waves.t) for entry in row] for row in forward]
    turned = [waves.product(backward, waves.product(order, forward)) for order in orders[1:]]
    series = [waves.identity(size)]
    for k in range(1, waves.degree + 1):
        slope = combination([waves.product(b, y) for b, y in zip(turned, reversed(series), strict=False)], [1] * k)
        series.append([[waves.integral(entry) for entry in row] for row in slope])
    fundamental = waves.product(forward, combination(series, [waves.small**k for k in range(len(series))]))

    # From here on t stands for the period. The logarithm ends, since the matrix is unipotent at zero.
    period = [[entry(sin_t=0, cos_t=1) for entry in row] for row in fundamental]
    powers = [combination([period, series[0]], [1, -1])]
    while any(entry for row in powers[-1] for entry in row):
        powers.append(waves.product(powers[-1], powers[0]))
    logarithm = combination(powers, [Fraction((-1) ** k, k + 1) for k in range(len(powers))])
    averaged = [[entry / waves.t for entry in row] for row in logarithm]

    small = str(waves.small)
    params = waves.ring.params
    ring = el.Ring([small, "pi"], params=params, order="lex")

    def in_pi(rows: Rows) -> el.Matrix:
        images = ["0", "1", "2*pi", small, *params]
        return el.Matrix([[entry.map_to(ring, images) for entry in row] for row in rows])

    def characteristic(rows: Rows, name: str) -> el.Poly:
        poly = in_pi(rows).charpoly(name)
        return poly % poly.ring(small) ** (waves.degree + 1)

    return Floquet(in_pi(period), characteristic(period, "rho"), characteristic(averaged, "nu"))


def floquet(matrix: Sequence[Sequence[object]], degree: int, small: str = "eps") -> Floquet:
    """The monodromy of x' = A(t)*x over the period 2*pi, up to a degree in a small parameter.

    The entries of A are numbers, or texts of polynomials in the small parameter, `cos(k*t)` and `sin(k*t)`. Other names
    are parameters. Where the small one is zero, A must be constant, with eigenvalues that are i times integers.

    >>> floquet([[0, 1], ["-1 - eps*(a - 2*cos(2*t))", 0]], 2).exponents
    nu^2 + (1/4*a^2 - 1/4)*eps^2
    """
    degree = whole_number(degree, "the degree", 0, MAX_DEGREE)
    try:
        texts = [[str(entry) for entry in row] for row in matrix]
    except TypeError:
        texts = []
    if isinstance(matrix, str) or not texts or any(len(row) != len(texts) for row in texts):
        raise el.BadArgumentError("the matrix must be a square list of rows")
    names = {small} | {name[0] for row in texts for text in row for name in NAME.finditer(WAVE.sub("1", text))}
    for name in sorted(names):
        if name in RESERVED or not name.isidentifier():
            raise el.BadArgumentError(
                f"the matrix cannot have {name!r}: its functions are cos(k*t) and sin(k*t), and the names "
                f"{', '.join(RESERVED)} are taken"
            )
    waves = Waves(small, degree, sorted(names - {small}))

    def spelt(wave: re.Match[str]) -> str:
        return f"({waves.harmonic(int(wave[2] or 1))[wave[1] == 'sin']})"

    return monodromy(waves, [[waves.reduced(waves.ring(WAVE.sub(spelt, text))) for text in row] for row in texts])


def power_series(waves: Waves, argument: el.Poly, coefficients: Sequence[Fraction]) -> el.Poly:
    """By Horner's rule."""
    total = waves.ring(0)
    for coefficient in reversed(coefficients):
        total = waves.reduced(total * argument) + coefficient
    return total


def cosine_and_sine(waves: Waves, angle: el.Poly) -> tuple[el.Poly, el.Poly]:
    """For an angle that vanishes with the small parameter."""
    square = waves.reduced(-angle * angle)
    count = waves.degree // 2 + 1
    cos, sinc = (
        power_series(waves, square, [Fraction(1, math.factorial(2 * k + odd)) for k in range(count)]) for odd in (0, 1)
    )
    return cos, waves.reduced(angle * sinc)
