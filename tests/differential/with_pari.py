"""Operations that PARI shares with us. Each check gives a condition on our answer for gp to evaluate."""

import subprocess
from ctypes import c_int64

from inputs import BOUNDARY_PRIMES
from with_flint import DETERMINANTS, SCHEMES


def lifted(case, text):
    return f"(({text})*Mod(1,{case.modulus}))" if case.modulus else f"({text})"


def matrix(case, rows):
    return lifted(case, "Mat([" + ";".join(",".join(map(str, row)) for row in rows) + "])")


def interval_holds(interval: dict[str, str], value: str, digits: int = 100) -> str:
    """The condition that our enclosure holds PARI's value, which is right to so many places."""
    return f"({interval['lower']})-10^-{digits}<={value}&&{value}<=({interval['upper']})+10^-{digits}"


def box_holds(box: dict[str, dict[str, str]], value: str) -> str:
    return f"{interval_holds(box['re'], f'real({value})')}&&{interval_holds(box['im'], f'imag({value})')}"


def resultants(make):
    case = make(variables=(1, 2, 3))
    a, b = (poly + case.x ** (poly.degrees()[0] + 1 if poly else 1) for poly in case.pair(2, 3))
    ours = case.ours("poly_resultant", a, b, 0, algorithms=SCHEMES)
    # Both are monic, so the resultant over Z reduces to the one modulo a prime.
    return f"{lifted(case, f'polresultant({a},{b},x)-({ours})')}==0"


def discriminants(make):
    case = make(variables=(1, 2))
    poly = case.poly(3, 4)
    poly += case.x ** (poly.degrees()[0] + 1 if poly else 1)
    return f"{lifted(case, f'poldisc({poly},x)-(' + str(case.ours('poly_discriminant', poly, 0)) + ')')}==0"


def determinants(make):
    case = make(variables=(1, 2))
    side = case.rng.choice([1, 2, 3, 4, 8, 17])
    a = case.matrix(side, side)
    ours, modulus = case.ours("matrix_det", a, algorithms=DETERMINANTS if side < 9 else ""), case.modulus
    case.modulus = 0
    return f"(matdet({matrix(case, a)})-({ours}))*{f'Mod(1,{modulus})' if modulus else 1}==0"


def ranks(make):
    case = make(variables=(1,))
    a = case.matrix(case.rng.randint(1, 12), case.rng.randint(5, 12))
    return f"matrank({matrix(case, a)})=={case.ours('matrix_rank', a)}"


def factors(make):
    case = make(variables=(1,))
    poly = (case.nonzero(4, 5) + case.x**17) * case.nonzero(2, 3) ** case.rng.randint(1, 3)
    parts = case.ours("poly_factor", poly)
    found = sorted([int(f.degrees()[0]), k] for f, k in zip(parts["factors"], parts["multiplicities"], strict=True))
    return f"F=factor({lifted(case, poly)});vecsort(vector(#F~,i,[poldegree(F[i,1]),F[i,2]]))=={found}"


def root_counts(make):
    case = make(variables=(1,), moduli=[0])
    poly = case.nonzero(4, 6) * case.nonzero(1, 2) ** 2 * (case.x - 1)
    low, high = sorted(case.number() for _ in "ab")
    ours = case.ours("poly_count_real_roots", poly, case.one * low, case.one * high)
    return f"P={poly};polsturm(P/gcd(P,P'),[{low},{high}])=={ours}"


def sylvester_matrices(make):
    case = make(variables=(1, 2), moduli=[0])
    a, b = (case.nonzero(2, 3) * case.x + case.poly(1, 2) * case.x**12 + 1 for _ in "ab")
    a, b = (poly if poly.degrees()[0] > 0 else poly + case.x for poly in (a, b))
    return f"polsylvestermatrix({a},{b})~=={matrix(case, case.ours('poly_sylvester_matrix', a, b, 0))}"


def series(make):
    """A quotient, a composition, and a reversion as an implicit function."""
    case, precision = make(variables=(2,)), 12
    y = case.peer.gens()[1]
    a, b = (case.poly(5, 5).compose(case.x, case.one) for _ in "ab")
    unit, inner, first = 1 + case.x * b, case.x + case.x**2 * b, (c_int64 * 1)(0)
    top, bottom, argument, equation = (
        case.library.call("series_new", case.handle(poly), first, 1)
        for poly in (a, unit, inner, inner.compose(y, y) - case.x)
    )
    results = {
        f"{lifted(case, a)}/{lifted(case, unit)}": ("series_mul", top, case.library.call("series_inverse", bottom)),
        f"subst({lifted(case, a)},x,{inner})": ("series_substitute", top, first, 1, [argument]),
        # PARI's reversion divides by the exponents, so it is taken over Z.
        lifted(case, f"serreverse({inner}+O(x^{precision}))"): (
            "series_solve_implicit",
            equation,
            1,
            case.handle(case.zero),
        ),
    }
    ours = (case.ours("series_truncate", case.library.call(*call), precision) for call in results.values())
    return "&&".join(f"({peer})-({poly})+O(x^{precision})==0" for peer, poly in zip(results, ours, strict=True))


def remaindering(make):
    case = make(variables=(1,), moduli=[0])
    poly, moduli = case.poly(), case.rng.sample(BOUNDARY_PRIMES, case.rng.randint(1, 4))
    case.fractions = False
    images, numbers = [case.nonzero() for _ in moduli], [case.one * p for p in moduli]
    joined = case.ours("poly_chinese_remainder", case.ring, images, numbers)
    modulus = 2**521 - 1
    residues = {k: int(c.numer()) * pow(int(c.denom()), -1, modulus) for k, c in poly.to_dict().items()}
    image = case.peer.from_dict(residues)
    fractions = case.ours("poly_reconstruct_rationals", image, case.one * modulus)
    columns = ",".join(f"Vecrev({part},20)*Mod(1,{p})" for part, p in zip(images, moduli, strict=True))
    return f"Polrev(centerlift(chinese([{columns}])))=={joined}&&bestappr(({image})*Mod(1,{modulus}))=={fractions}"


def derivatives(make):
    case = make(variables=(1,), moduli=[0])
    f, g = (case.rng.choice(["exp", "sin", "cos", "atan", "sinh", "tanh", "log", "sqrt"]) for _ in "fg")
    function, point = f"{f}(2+{g}(x)^2)/(1+x^2)", f"{case.rng.randint(1, 30)}/11"
    found = case.ours("function_derivatives", case.ring, function, point, (c_int64 * 1)(4), 1, 15, read=str)
    ends = ",".join(f"[{part['value']['lower']},{part['value']['upper']}]" for part in found)
    inside = "my(d=polcoef(S,k)*k!);B[k+1][1]-1e-28*(1+abs(d))<=d&&d<=B[k+1][2]+1e-28*(1+abs(d))"
    return f"S=(x->{function})(1.*{point}+t+O(t^6));B=[{ends}];vecmin(vector(5,j,my(k=j-1);{inside}))"


def modular_roots(make):
    case = make(variables=(1,), moduli=[2, 3, 5, 257, *BOUNDARY_PRIMES])
    poly = case.nonzero(3, 4) * (case.x - case.number()) ** 2 * (case.x - case.number())
    points = case.ours("solve_system", case.ring, [poly], 5, 0, read=str)["points"]
    return f"Set(lift(polrootsmod({poly},{case.modulus})))==vecsort([{','.join(x for [x] in points)}])"


CHECKS = [
    *(resultants, discriminants, determinants, ranks, factors, root_counts),
    *(sylvester_matrices, series, remaindering, derivatives, modular_roots),
]


def verdicts(conditions):
    """Whether each condition holds. One that gp cannot evaluate does not."""
    script = "x;y;z;w;t;b;a;c;\n" + "".join(f"print(iferr({condition},E,0))\n" for condition in conditions)
    done = subprocess.run(["gp", "-q", "-f", "-s", "256M"], input=script, capture_output=True, text=True, check=True)
    return [line == "1" for line in done.stdout.splitlines()]
