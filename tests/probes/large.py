"""Input that is large enough for the vector and threaded paths of the kernels, and takes tens of milliseconds."""

from dataclasses import replace
from itertools import combinations_with_replacement
from random import Random

from tests.probes.calls import Case, names

RNG = Random(1)
# Q, and primes that take different kernels.
FIELDS = ["Q", "32003", "2^31 - 1", "2^50 - 27", "2^62 - 57", "2"]
EXTENSIONS = ["Q(a: 2*a^3 - a + 3)", "GF(2^8)", "GF(32003^2)"]


def number(bits: int) -> int:
    return RNG.randrange(-(1 << bits), 1 << bits)


def dense(variables: str, degree: int, bits: int = 10, least: int = 0) -> str:
    terms = (term for d in range(least, degree + 1) for term in combinations_with_replacement(variables.split(","), d))
    return "".join(
        f"{number(bits) or 1:+}" + "".join(f"*{x}^{term.count(x)}" for x in sorted(set(term))) for term in terms
    )


def sparse(variables: str, degree: int, terms: int) -> str:
    return "".join(
        f"{number(30):+}" + "".join(f"*{x}^{RNG.randint(0, degree)}" for x in variables.split(","))
        for _ in range(terms)
    )


def univariate(degree: int, bits: int = 20) -> str:
    return f"x^{degree}" + "".join(f"{number(bits):+}*x^{i}" for i in range(degree))


def matrix(rows: int, columns: int, variables: str = "", degree: int = 0, bits: int = 10) -> str:
    return "[" + ";".join(",".join(dense(variables, degree, bits) for _ in range(columns)) for _ in range(rows)) + "]"


def system(name: str, count: int, variables: int, degree: int, only: str, least: int = 0) -> Case:
    symbols = names(variables)
    polys = [dense(symbols, degree, 3, least) for _ in range(count)]
    return Case(name, polys[0], "x0", ",".join(polys), "[" + ";".join(polys) + "]", variables=symbols, only=only)


def with_factor(name: str, common: str, a: str, b: str, variables: str) -> Case:
    only = "^poly_(gcd|lcm|square_free|factor|content)"
    return Case(name, f"({common})*({a})", f"({common})*({b})", variables=variables, only=only)


def exact(name: str, a: str, b: str, variables: str) -> list[Case]:
    quotient = Case(f"{name} quotient", f"({a})*({b})", b, variables=variables, only="^poly_(div|try_div)")
    return [Case(f"{name} product", a, b, variables=variables, only="^poly_mul"), quotient]


XYZ, FIVE, SCALARS = (
    "x,y,z",
    "x,y,z,t,u",
    "^matrix_(det|rank|echelon|nullspace|solve|inverse|adjugate|charpoly|mul|fflu)",
)
BASES = "^basis_(new|groebner|janet|normal_form |monomials|multiplication|hilbert |dimension|is_proved)|^solve"
EVERY_FIELD = [
    *exact("dense", dense(XYZ, 14, 40), dense(XYZ, 13), XYZ),
    *exact("sparse", sparse(FIVE, 30, 200), sparse(FIVE, 30, 200), FIVE),
    *exact("long", univariate(15000), univariate(12000), "x"),
    with_factor("dense gcd", dense(XYZ, 6), dense(XYZ, 6), dense(XYZ, 7), XYZ),
    with_factor("sparse gcd", sparse(FIVE, 5, 15), sparse(FIVE, 5, 15), sparse(FIVE, 5, 15), FIVE),
    with_factor("long gcd", univariate(100), univariate(150), univariate(2000), "x"),
    Case(
        "one variable", univariate(150), univariate(140), variables="x", only="^poly_(res|ext|tay|pow_mod|sturm)|^chain"
    ),
    Case("curves", dense("x,y", 13), dense("x,y", 12), only="^poly_(resultant|discriminant)|^chain_(new|all|cof)"),
    Case("numbers", matrix=matrix(70, 70), only=SCALARS),
    Case("polynomial matrix", matrix=matrix(7, 7, "x,y", 2), only=SCALARS),
    system("quadrics", 6, 6, 2, BASES),
]
OTHERS = [
    replace(system("more quadrics", 9, 9, 2, BASES), field="2^31 - 1"),
    replace(system("lex", 5, 5, 2, "^basis_(new|groebner)"), order="lex"),
    replace(system("Boolean", 18, 18, 2, "^boolean"), field="2"),
    replace(
        system("forms", 4, 5, 2, "^basis|^module|^ideal|^matrix_(syz|res|betti|lift)|^poly_lift", 2), field="32003"
    ),
    system("surfaces", 3, 3, 3, "^(triangular|characteristic|prove|solve|mccallum|projection|variable_graph|ideal)"),
    system("singular", 3, 3, 5, "^intersection", 4),
    system("Dixon", 2, 3, 6, "^dixon"),
    Case("parameters", dense("x,y,a", 3, 2), dense("x,y,a", 4, 2), parameters="a", only="^basis_(new|janet)"),
    *(
        replace(case, name=f"{case.name} over {field}", field=field)
        for field in EXTENSIONS
        for case in (
            with_factor("algebraic gcd", dense("x,y,a", 4), dense("x,y,a", 3), dense("x,y,a", 4), "x,y"),
            Case("algebraic curves", dense("x,y,a", 6), dense("x,y,a", 5), only="^poly_(resultant|mul|norm)"),
            Case("algebraic ideal", dense("x,y,a", 4, 3), dense("x,y,a", 3, 3), only="^basis_(new|groebner|janet)"),
        )
    ),
    Case("residues", dense(XYZ, 12), dense(XYZ, 11), variables=XYZ, only="^poly_mul", field="Z/12"),
    Case("roots", univariate(300), "x", variables="x", number=30, only="_roots|root_bound"),
    Case("radii", univariate(600), "x", variables="x", number=4, only="radii"),
    Case(
        "real roots",
        "*".join(f"(x^2 - {i})" for i in range(2, 60)),
        "x",
        variables="x",
        number=200,
        only="_roots|factor ",
    ),
    Case("eigenvalues", matrix=matrix(6, 6, bits=4), number=20, only="distance|nearest"),
    Case("series", "(x - 1)*(x - 2)*(x + 3)*x + y*(" + dense("x,y", 3) + ")", number=60, only="^series"),
    Case("jets", "x^12", "y^12", number=12, only="^weil|^function"),
    Case("operators", matrix="[[(x*dx + y)^3 + dy], [y*dy^2 + x]]", variables="x,y,dx,dy", only="^algebra"),
    Case("Fermat", number=24, only="^fermat", texts={"ring": "ideal"}),
    Case("text", "3^3000000*x + 1/7^500000", only="^to_text|^(pde|construction|prove_incidence|circuit)"),
]
CASES = [
    replace(case, name=f"{case.name} over {field}", field=field) for case in EVERY_FIELD for field in FIELDS
] + OTHERS
QUICK_NAMES = (
    *("dense product over Q", "dense gcd over 32003", "curves over 2^31 - 1", "quadrics over Q", "roots"),
    *(f"algebraic gcd over {EXTENSIONS[0]}", "algebraic curves over GF(2^8)"),
)
QUICK = [case for case in CASES if case.name in QUICK_NAMES]
