"""Absurd but short input: operands that every function gets, and texts and numbers for those that take them."""

from dataclasses import replace

from tests.probes.calls import PLAIN, Case, names


def square(side: int, entry: str) -> str:
    return "[" + ";".join(",".join(entry.format(i * j % 97 + (i == j)) for j in range(side)) for i in range(side)) + "]"


def exponents() -> list[Case]:
    cases = []
    for n in ("30000", "(10^6)", "(10^9)", "(2^62)"):
        cases += [
            Case(f"one variable to {n}", f"x^{n} + 3*x + 1", f"2*x^({n} - 1) - x^2 + 5", variables="x"),
            Case(f"one operand to {n}", f"x^{n} + y^2", "2*x^2 + y*x + y"),
            Case(f"second variable to {n}", f"x^2 + x*y^{n} + y", f"x^3 - y^{n} + x"),
            Case(f"monomials to {n}", f"x^{n}", f"y^{n}"),
            Case(f"a parameter to {n}", f"x^2 + y^{n}*x + 1", f"(y^{n} + 2)*x + y", variables="x", parameters="y"),
            Case(f"operators to {n}", f"dx^{n} + x", f"x^{n}*dx + 1", variables="x,dx", only="algebra"),
        ]
    return cases + [replace(case, name=f"{case.name} mod 3", field="3") for case in cases if "10^" in case.name]


def sizes() -> list[Case]:
    many, some = names(100_000), names(3000)
    return [
        Case("long coefficients", "3^(10^6)*x^3 + x + 1", "x^2 - 5^(10^6)", value="7^(10^6)", variables="x"),
        Case("long points", "x^3000 + y", value="7^(10^6)", only="point|values|exponent"),
        # With longer ones a single gcd of GMP, which has no checkpoint, outlasts the allowance.
        Case("long fractions", "x^3/3^200000 + x*y + y", "y^2 - x/5^200000"),
        Case("a number field", "a*x^300 + x*y + y", "x^9 - a*y", field="Q(a: 2*a^3 - a + 3)"),
        Case("a large finite field", "x^300 + a*x*y + y", "y^200 + x^9 - a", field="GF(2^200)"),
        Case("zero divisors", "2*x^300 + x*y + 3", "3*y^200 + 4*x^9 - x", field="Z/12"),
        Case("a long modulus", "x^300 + x*y + y", "y^200 + x^9 - x", field="2^4423 - 1"),
        Case("a large power", "(x + y + 1)^150", "(x - y + 2)^149"),
        Case("many variables", "x0^2 + x99999", "x0*x1 + x5", variables=many),
        Case("many variables, lex", "x0^2 + x99999", "x0*x1 + x5", variables=many, order="lex", field="2"),
        Case("many parameters", "x^2 + x99999", "x*x1 + x5", variables="x", parameters=many),
        Case("a long sum", names(3000, "+"), names(3000, "*") + "+1", variables=some),
        Case("long sparse sums", names(5000, "+", "x{}*x7"), names(5000, "-", "x{}^2"), variables=names(5000)),
        Case("many generators", "x0", "x1", names(3000, ",", "x{}^2"), variables=some),
        Case("many generators mod 2", "x0", "x1", names(3000, ",", "x{}*x7 + x1"), variables=some, field="2"),
        Case("many squares", "x0", "x1", names(60, ",", "x{}^2"), variables=names(60)),
        Case("many polynomials", polys=names(100_000, ",", "x^{}*y + 1"), only="generators|polys|equations|first"),
        Case("a large matrix", matrix=square(500, "{}"), only="matrix|module"),
        Case("a large matrix of powers", matrix=square(100, "x^{}00000 + y"), only="matrix|module"),
        Case("a long row", matrix="[[" + names(50_000, ",", "x + {}") + "]]", only="matrix|module"),
        Case("a long column", matrix="[" + names(50_000, ";", "x+{}") + "]", only="matrix|module"),
        *(
            Case(f"an empty matrix {shape}", shape=shape, only="matrix|module|algebra|text")
            for side in (30_000, 4 * 10**9)
            for shape in ((side, 0), (0, side))
        ),
        Case("heavy weights", order="weighted(2147483647,1)"),
    ]


def numbers() -> list[Case]:
    only = r"int64_t \*? ?(?!var|count|capacity|size)"
    return [
        replace(case, name=f"{case.name} {number}", number=number, only=only)
        for number in (4000, 10**6, 10**9, 2**62, 2**63 - 1, -(2**63))
        for case in (
            Case("a number", "x^3 + x^2 - y", "y^2"),
            Case("a number in one variable", "x^5 - 3*x + 1", "x^3", variables="x", matrix="[[1, 2], [3, 5]]"),
            Case("a number mod 2", "x0", "x1", variables=names(70), field="2"),
        )
    ]


def nested(depth: int, before: str, core: str, after: str) -> str:
    return before * depth + core + after * depth


def texts() -> list[Case]:
    def around(atom: str) -> list[str]:
        return [
            *(nested(depth, "(", atom, ")") for depth in (9_000, 1_000_000)),
            *(nested(depth, "(1+", atom, f")*{atom}") for depth in (200, 9_000)),
            nested(100_000, "-", atom, ""),
            *(atom + tail * 100_000 for tail in ("^1", f"+{atom}", f"*{atom}", "/3", "*(x+1)")),
            *(f"({atom} + 2)^{n}" for n in ("1000000000", "4611686018427387904")),
            *(
                f"{atom}*{n}"
                for n in ("3^(10^9)", "1e999999999", "1e-99999999", "2^(10^12)", "3^20000000", "9" * 3_000_000)
            ),
        ]

    derivatives = [f"diff(u,x${n})" for n in (10**6, 10**9, 2**62)] + [f"u(x+{n},y)" for n in (10**6, 10**9, 2**62)]
    wanted = {
        "source": [*around("x"), names(100_000, "+"), names(20_000), "[" + names(20_000, ";") + "]"],
        "algebra.source": around("dx"),
        "equations": [
            *around("diff(u,x)"),
            *derivatives,
            *(f"{derivative} - x*u(x,y)" for derivative in derivatives),
            *(f"diff({f},x${n})" for f in ("x^1000000000*u", "u/(x+y)") for n in (10**4, 10**9)),
            nested(9_000, "diff(", "u", ",x)"),
            "u_" + "x" * 1_000_000,
            names(100_000, ",", "diff(u,x${}1)"),
        ],
        "table": [f"dx(y) = {text}" for text in around("y")],
        "expression": [*around("x"), *(nested(n, "exp(", "x", ")") for n in (5, 9_000)), "sin(10^299999 + x)"],
        "point": [f"{text},1" for text in around("pi")],
        "construction": [
            *(f"number x; prove {text} = 1" for text in around("x")),
            f"point {names(2000, ' ')}; prove collinear({names(2000)})",
            f"point {names(100_000, ' ')}; prove x1 = x2",
            "point A B; prove A = " + nested(9_000, "midpoint(A, ", "B", ")"),
            "point A B C;" + "".join(f"C{i + 1} = incenter(A, B, C{i or ''});" for i in range(300)) + "prove A = C300",
        ],
        "theorem": [names(n, ",", "collinear(A, B, x{})") for n in (60, 100_000)] + ["conic(A,B,C,D,E,F)," * 4000],
        "certificate": ["[A,B,D]" * 100_000 + " = [A,B,C]", "[A, B, D][A, C, E] = [A, B, E][A, C, D]\n" * 100_000],
        "circuit": ["H/" * 40, "H/" * 100_000, "H " * 100_000, "H C N " * 300 + "/" + "H N C " * 300],
        "order": [nested(100_000, "block(", "lex", ":1)"), "matrix([" + names(3000, ",", "[1,{},1]") + "])"],
        "module.order": [f"blocks({2**63},{2**63},2)"],
        "ranking": [f"blocks({2**63},{2**63},2)"],
        "coefficients": ["2^(10^9)", "2^8191 + 1", "3^(10^6)*" * 200 + "1", "(1+1)*" * 300_000 + "1"],
        "variables": [names(2_000_000), "x" * 10_000_000],
        "functions": ["u,v," + names(100_000)],
    }
    cases = []
    for label, options in wanted.items():
        family, _, name = label.rpartition(".")
        only = "^pde" if name in ("equations", "functions") else rf"^{family}.*char \* ?{name}\b"
        variables = "x,y,dx" if family == "algebra" or name == "table" else "x,y"
        for text in options:
            title = f"{label} {text[:30]!r}..{text[-12:]!r} of {len(text)}"
            cases.append(Case(title, "x^2", "y^2", texts={label: text}, only=only, variables=variables))
    return cases


CASES = [*PLAIN, *exponents(), *sizes(), *numbers(), *texts()]
