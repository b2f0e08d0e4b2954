"""Real numbers, zeros of functions, path tracking and zeta values, against PARI and FLINT's balls."""

import math
import operator
import re
from fractions import Fraction
from random import Random

import flint
from inputs import Make
from with_pari import box_holds, interval_holds

FUNCTIONS = ["exp", "log", "sqrt", "sin", "cos", "tan", "sinh", "cosh", "tanh", "asin", "acos", "atan", "abs"]
OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "^": math.pow}
# Values stay between its inverse and it, away from zeros that cannot be proved, and from poles.
RANGE = 1e4
# The further digits that PARI works with, which cover all cancellation within that range.
GUARD_DIGITS = 100


def expression(rng: Random, depth: int) -> tuple[str, float]:
    """A text that both sides read, and its rough value."""
    if depth == 0:
        top, bottom = rng.choice([-1, 1]) * rng.randint(1, 30), rng.randint(1, 12)
        return rng.choice([("pi", math.pi), *[(f"({top}/{bottom})", top / bottom)] * 4])
    while True:
        (left, x), (right, y) = expression(rng, depth - 1), expression(rng, rng.randrange(depth))
        name = rng.choice([*FUNCTIONS, *OPERATORS, *OPERATORS, "min", "max"])
        # At the end of its domain, a function needs to know whether its argument is exactly there.
        if (name in ("asin", "acos") and abs(x) > 0.99) or (name == "^" and x < 0):
            continue
        try:
            if name in OPERATORS:
                text, value = f"({left}{name}{right})", OPERATORS[name](x, y)
            elif name in FUNCTIONS:
                text, value = f"{name}({left})", getattr(math, name, abs)(x)
            else:
                text, value = f"{name}({left},{right})", {"min": min, "max": max}[name](x, y)
        except (ValueError, OverflowError):
            continue
        if 1 / RANGE < abs(value) < RANGE:
            return text, value


def real_numbers(make: Make) -> str:
    case = make(variables=(1,), moduli=[0])
    (text, _), digits = expression(case.rng, case.rng.randint(1, 4)), case.rng.choice([1, 5, 15, 40, 300])
    [value] = case.ours("real_digits", text, digits, read=str)["values"]
    [sign], [nearest] = case.ours("soft_sign", text, 15), case.ours("soft_round", f"10^25*{text}")
    printed = f"abs(v-({Fraction(value['decimal'])}))<abs(v)*10^{1 - digits}"
    rounded = f"abs(10^25*v-({nearest}))<=1/2+2^-60"
    theirs = f"localprec({digits + GUARD_DIGITS});my(v={text.replace('pi', 'Pi')})"
    return f"{theirs};{interval_holds(value, 'v', digits + 30)}&&{printed}&&{rounded}&&sign(v)=={sign}"


def zeros_of_functions(make: Make) -> str:
    """A polynomial in a monotone function vanishes at the preimages of its roots. No end of the box is one of them."""
    case = make(variables=(1,), moduli=[0])
    case.wide = False
    poly = case.nonzero(1, 3) * (3 * case.x - case.rng.randint(-2, 4)) + case.number()
    if poly.degrees()[0] < 1:
        poly += case.x
    poly /= poly.gcd(poly.derivative(0))
    function, inverse = case.rng.choice([("exp", "log"), ("sinh", "asinh"), ("atan", "tan")])
    source, end = str(poly).replace("x", f"{function}(x)"), case.rng.randint(1, 3)
    # Zeros are told apart to about half the digits, and long coefficients can bring two within 10^-19.
    found = case.ours("bisect", source, f"[-{end},{end}]", 50, 100000, read=str)
    assert found["proved"]
    zeros = sorted((zero for [zero] in found["zeros"]), key=lambda zero: Fraction(zero["lower"]))
    conditions = [f"#R=={len(zeros)}", *(interval_holds(zero, f"R[{k + 1}]") for k, zero in enumerate(zeros))]
    if len(zeros) % 2:
        zero = case.ours("trisect", source, f"[-{end},{end}]", 20, read=str)
        conditions.append(f"#[r|r<-R,{interval_holds(zero, 'r')}]==1")
    # PARI 2.15's polrootsreal misses a root just below -2 of x^2 + x - 2 - 2/(2^62 + 1).
    real_roots = f"[real(z)|z<-polroots({poly}),abs(imag(z))<10^-150]"
    roots = f"[{inverse}(r)|r<-{real_roots},{function}(-{end})<r&&r<{function}({end})]"
    return f"localprec(200);R={roots};{'&&'.join(conditions)}"


def roots_in_discs(make: Make) -> None:
    case = make(variables=(1,), moduli=[0])
    poly = case.nonzero(3, 4) * case.nonzero(1, 2) ** 2 * (case.x - case.number())
    # With this denominator no root lies on the circle.
    radius = flint.fmpq(case.rng.randint(1, 4000), 1009)
    center = [flint.fmpq(case.rng.randint(-3, 3), 2) for _ in "xy"]
    if radius.denom() == 1:
        radius /= 1009
    dense = flint.fmpq_poly([poly[(k,)] for k in range(poly.degrees()[0] + 1)]).numer()
    with flint.ctx.workprec(600):
        inside = sum(k for z, k in dense.complex_roots() if abs(z - flint.acb(*center)) < radius)
    circle = case.one * radius, [case.one * part for part in center]
    assert case.ours("poly_count_roots_in_disc", poly, 0, *circle, [], 1) == inside


def homotopies(make: Make) -> str:
    """Two curves y = p(x) and q(x, y) = 0 in sheared coordinates, which meet at the roots of q(x, p(x))."""
    case = make(variables=(2,), moduli=[0])
    case.wide = False
    x, y = case.peer.gens()
    graph = x**2 + case.poly(1, 3).compose(x, case.one)
    curve = y**3 + x + case.poly(2, 4)
    shear = (x + case.rng.randint(-2, 2) * y, y)
    found = case.ours(
        "ring_homotopy_solve", case.ring, [(y - graph).compose(*shear), curve.compose(*shear)], 20, read=str
    )
    meeting = curve.compose(x, graph)
    assert found["solutions"] or found["singular"] or not meeting or meeting.is_constant()
    second = f"subst({graph},x,r)"
    first = f"substvec(2*x-({shear[0]}),[x,y],[r,{second}])"
    conditions = [f"#[r|r<-R,{box_holds(u, first)}&&{box_holds(v, second)}]==1" for u, v in found["solutions"]]
    if found["proved"]:
        conditions += [f"#R=={len(found['solutions'])}", f"polsturm(P)=={found['real']}"]
    return f"localprec(200);P={meeting};P/=gcd(P,P');R=polroots(P);{'&&'.join(conditions or ['#R>0'])}"


def zeta_values(make: Make) -> str:
    """The value of the stuffle of two convergent words is the product of theirs."""
    case = make(variables=(1,), moduli=[0])
    rng = case.rng
    words = [rng.choice([[2], [3], [4], [2, 1], [2, 2], [3, 1], [2, 1, 1]]), rng.choice([[2], [3], [2, 1]])]
    product = case.ours("stuffle", ", ".join("*".join(f"y{k}" for k in word) for word in words))
    value = case.ours("regularized_zeta", product, rng.randint(0, 1), read=str)
    ours = re.sub(r"zeta(\[.*?\])", r"zetamult(\1)", value)
    return f"abs({ours}-zetamult({words[0]})*zetamult({words[1]}))<1e-30"


CHECKS = [real_numbers, zeros_of_functions, roots_in_discs, homotopies, zeta_values]
