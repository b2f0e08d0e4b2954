"""Operations that PARI shares with us. Each check gives a condition on our answer for gp to evaluate."""

import subprocess

from with_flint import DETERMINANTS, SCHEMES


def lifted(case, text):
    return f"(({text})*Mod(1,{case.modulus}))" if case.modulus else f"({text})"


def matrix(case, rows):
    return lifted(case, "Mat([" + ";".join(",".join(map(str, row)) for row in rows) + "])")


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


CHECKS = [resultants, discriminants, determinants, ranks, factors, root_counts]


def verdicts(conditions):
    """Whether each condition holds. One that gp cannot evaluate does not."""
    script = "x;y;z;w;\n" + "".join(f"print(iferr({condition},E,0))\n" for condition in conditions)
    done = subprocess.run(["gp", "-q", "-f", "-s", "256M"], input=script, capture_output=True, text=True, check=True)
    return [line == "1" for line in done.stdout.splitlines()]
