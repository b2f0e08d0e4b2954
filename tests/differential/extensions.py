"""Operations over number fields and GF(q), against PARI and FLINT. A check gives a condition for gp, or asserts."""

from typing import Any

import flint
from inputs import BOUNDARY_PRIMES, Make
from with_flint import DETERMINANTS, SCHEMES

SMALL_PRIMES = [2, 2, 2, 3, 3, 5, 257, 32003]


class Extension:
    """Moves a case to a field with the generator a. Polynomials are texts; the minimal one is seldom monic over Q."""

    def __init__(
        self, make: Make, variables: tuple[int, ...], moduli: list[int] | None = None, degrees: list[int] | None = None
    ) -> None:
        self.case = case = make(variables=variables, moduli=moduli or [0] * 10 + SMALL_PRIMES + BOUNDARY_PRIMES[::4])
        self.rng, self.modulus = case.rng, case.modulus
        self.degree = self.rng.choice(degrees or [2, 2, 3, 4, 5, *[8, 13, 23] * (0 < self.modulus < 6)])
        self.coefficients = self.irreducible()
        self.minimal = "+".join(f"({c})*a^{i}" for i, c in enumerate(self.coefficients))
        self.field = f"{self.modulus or 'Q'}(a: {self.minimal})"
        case.ring = case.library.call("ring_new", self.field, "", ",".join(case.names), "lex")

    def irreducible(self) -> list[int]:
        rng = self.rng
        while True:
            if self.modulus:
                coefficients = [*(rng.randrange(self.modulus) for _ in range(self.degree)), 1]
                poly = flint.fmpz_mod_poly_ctx(self.modulus)(coefficients)
            else:
                # Multiples of a square make the discriminant larger than that of the field.
                square = rng.choice([1, 1, 4, 9])
                lower = [square * rng.randint(-6, 6) for _ in range(self.degree)]
                coefficients = [*lower, rng.choice([1, 2, 3, 6, 25])]
                poly = flint.fmpz_poly(coefficients)
            if [(factor.degree(), power) for factor, power in poly.factor()[1]] == [(self.degree, 1)]:
                return coefficients

    def number(self) -> str:
        powers = self.rng.sample(range(self.degree), self.rng.randint(1, min(self.degree, 4)))
        return "(" + "+".join(f"({self.case.number()})*a^{power}" for power in powers) + ")"

    def poly(self, degree: int, terms: int) -> str:
        """Its leading coefficient in x is not zero."""
        rng, names = self.rng, self.case.names
        top = rng.randint(1, degree)

        def term() -> str:
            others = (f"{name}^{rng.randint(0, 2)}" for name in names[1:])
            return "*".join([self.number(), f"x^{rng.randrange(top)}", *others])

        return f"({rng.choice(['1', 'a', '(a+1)'])}*x^{top}+{'+'.join(term() for _ in range(terms))})"

    def product(self) -> str:
        """With repeated factors, inseparable ones, and ones that lie in the field below."""
        rng = self.rng
        powers = [1, 1, 1, 2, *[self.modulus] * (0 < self.modulus < 4)]
        factors = [f"{self.poly(3, 2)}^{rng.choice(powers)}" for _ in range(rng.randint(1, 3))]
        special = [f"({self.minimal.replace('a', 'x')})", f"(x^{rng.randint(2, 8)}-{rng.choice('1a')})"]
        return "*".join(factors + rng.sample(special, rng.randint(0, 1)))

    def ours(self, name: str, *arguments: Any, algorithms: str = "") -> Any:
        """A text that starts with a bracket is a polynomial or a matrix."""
        case = self.case

        def handle(value: Any) -> Any:
            if isinstance(value, list):
                return list(map(handle, value))
            reader = {"(": "poly_parse", "[": "matrix_parse"}.get(str(value)[0])
            return case.library.call(reader, case.ring, value) if reader else value

        try:
            return case.ours(name, *map(handle, arguments), algorithms=algorithms, read=str)
        finally:
            case.log.append(f"{name}{arguments} over {self.field} by {case.log[-1].split()[-1] if case.log else ''}")

    def in_pari(self, condition: str) -> str:
        """The condition, with K(..) for the value of a text in the field."""
        root = f"ffgen(({self.minimal})*Mod(1,{self.modulus}),'a)" if self.modulus else f"Mod(a,{self.minimal})"
        return f"T={self.minimal};g={root};K=(f->subst(f,a,g)*g^0);{condition}"


def algebraic_gcds(make: Make) -> str:
    field = Extension(make, (1,))
    common = field.poly(3, 3)
    a, b = (f"{common}*{field.poly(4, 3)}" for _ in "ab")
    return field.in_pari(f"G=gcd(K({a}),K({b}));G/pollead(G,x)==K({field.ours('poly_gcd', a, b)})")


def algebraic_common_factors(make: Make) -> str:
    """In several variables, the cofactors are coprime if their resultant in x is not zero."""
    field = Extension(make, (2, 3))
    common = field.poly(2, 2)
    a, b = (f"{common}*{field.poly(2, 2)}" for _ in "ab")
    found = field.ours("poly_gcd_cofactors", a, b)
    gcd, (u, v) = found["gcd"], found["cofactors"]
    return field.in_pari(f"G=K({gcd});U=K({u});V=K({v});G*U==K({a})&&G*V==K({b})&&polresultant(U,V,x,1)!=0")


def algebraic_factors(make: Make) -> str:
    field = Extension(make, (1,))
    poly = field.product()
    parts = field.ours("poly_factor", poly)
    pairs = list(zip(parts["factors"], parts["multiplicities"], strict=True))
    product = "*".join([f"K({parts['constant']})", *(f"K({factor})^{power}" for factor, power in pairs)])
    # PARI's factoring needs an integral generator: the leading coefficient times ours.
    integral = "L=pollead(T);F=nffactor(subst(T,a,a/L)*L^(poldegree(T)-1),subst(liftall(P),a,a/L))"
    factored = "F=factor(P)" if field.modulus else integral
    shape = f"vecsort([{','.join(f'[poldegree({factor},x),{power}]' for factor, power in pairs)}])"
    theirs = "vecsort(vector(#F~,i,[poldegree(F[i,1],x),F[i,2]]))"
    return field.in_pari(f"P=K({poly});{factored};{product}==P&&{theirs}=={shape}")


def algebraic_products_split(make: Make) -> str:
    """PARI does not factor in several variables over these fields, but polynomials that are linear in x stay whole."""
    field = Extension(make, (2, 3))
    factors = [field.poly(1, 3) for _ in range(field.rng.randint(2, 3))]
    poly = "*".join([*factors, *factors[: field.rng.randint(0, 1)]])
    parts = field.ours("poly_factor", poly)
    pairs = list(zip(parts["factors"], parts["multiplicities"], strict=True))
    product = "*".join([f"K({parts['constant']})", *(f"K({factor})^{power}" for factor, power in pairs)])
    return field.in_pari("&&".join([f"{product}==K({poly})", *(f"poldegree({factor},x)==1" for factor, _ in pairs)]))


def algebraic_resultants(make: Make) -> str:
    field = Extension(make, (1, 2, 2))
    a, b = field.poly(4, 3), field.poly(3, 3)
    ours = field.ours("poly_resultant", a, b, 0, algorithms=SCHEMES)
    return field.in_pari(f"K(polresultant({a},{b},x))==K({ours})")


def algebraic_determinants(make: Make) -> str:
    field = Extension(make, (1, 2))
    side = field.rng.choice([1, 2, 3, 4, 7])
    rows = [[field.number() if side > 4 else field.poly(1, 1) for _ in range(side)] for _ in range(side)]
    if side > 1 and field.rng.random() < 0.2:
        rows[0] = [f"a*{entry}" for entry in rows[-1]]
    entries = "[" + ";".join(map(",".join, rows)) + "]"
    ours = field.ours("matrix_det", entries if side > 1 else f"[{entries}]", algorithms=DETERMINANTS)
    return field.in_pari(f"K(matdet(Mat({entries})))==K({ours})")


def norms(make: Make) -> str:
    field = Extension(make, (1, 2))
    poly = field.poly(2, 2) if field.degree < 9 else f"(x+{field.number()})"
    theirs = f"polresultant(T,{poly},a)/pollead(T)^poldegree({poly},a)"
    return field.in_pari(f"K({theirs})==K({field.ours('poly_norm', poly)})")


def minimal_polynomials(make: Make) -> str:
    field = Extension(make, (1,))
    number = field.number()
    ours = field.ours("poly_minimal_polynomial", number, "t")
    # Over a modulus that is not monic, PARI's answer is not either.
    return field.in_pari(f"m=minpoly(K({number}),t);K(m/pollead(m)-({ours}))==0")


def galois_polynomials(make: Make) -> None:
    """Products, gcds and factors against FLINT's fq_default_poly."""
    field = Extension(make, (1,), SMALL_PRIMES + BOUNDARY_PRIMES)
    modulus = flint.fmpz_mod_poly_ctx(field.modulus)(field.coefficients)
    numbers = flint.fq_default_ctx(modulus=modulus, var="a")
    line = flint.fq_default_poly_ctx(numbers)
    integral = flint.fmpz_mpoly_ctx.get(("x", "a"), "lex")

    def read(text: str) -> Any:
        terms = flint.fmpz_mpoly(text, integral).to_dict().items()
        return sum(
            (line([numbers(int(c)) * numbers.gen() ** int(j)]).left_shift(int(i)) for (i, j), c in terms), line(0)
        )

    common = field.poly(4, 3)
    a, b = f"{common}*{field.product()}", f"{common}*{field.poly(field.rng.choice([5, 60]), 8)}"
    assert read(field.ours("poly_mul", a, b)) == read(a) * read(b)
    assert read(field.ours("poly_gcd", a, b)) == read(a).gcd(read(b))
    parts = field.ours("poly_factor", a)
    ours = sorted((str(read(f)), k) for f, k in zip(parts["factors"], parts["multiplicities"], strict=True))
    assert ours == sorted((str(factor), power) for factor, power in read(a).factor()[1])


CHECKS = [
    *(algebraic_gcds, algebraic_common_factors, algebraic_factors, algebraic_products_split, algebraic_resultants),
    *(algebraic_determinants, norms, minimal_polynomials, galois_polynomials),
]
