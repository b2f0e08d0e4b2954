"""Towers of fields, splitting fields, embeddings and absolute factors, against PARI and FLINT."""

import re
from math import prod
from typing import Any

import flint
from extensions import Extension
from inputs import Make
from with_flint import monic
from with_pari import box_holds

# Later generators come first, so that the minimal polynomials of a tower are a Gröbner basis.
TOWER = flint.fmpq_mpoly_ctx.get(tuple("xyedcba"), "lex")


class Tower(Extension):
    """A field with a second generator b. PARI gets the simple extension by c = b + shift·a."""

    def __init__(self, make: Make) -> None:
        super().__init__(make, (1,), [0, 0, 0, 2, 3, 5, 257, 2**64 + 13], degrees=[2, 2, 3])
        case, self.height = self.case, self.rng.choice([2, 2, 3])
        ring = flint.fmpz_mpoly_ctx.get(("b", "a"), "lex")
        b, a = ring.gens()
        while True:
            lower = {(i, j): self.rng.randint(-2, 2) for i in range(self.height) for j in range(self.rng.randint(1, 2))}
            self.upper, self.shift = b**self.height + ring.from_dict(lower), self.rng.randint(0, 1)
            norm = flint.fmpz_mpoly(self.minimal, ring).resultant(self.upper.compose(b - self.shift * a, a), "a")
            dense = [norm[(i, 0)] for i in range(self.degree * self.height + 1)]
            poly = flint.fmpz_mod_poly_ctx(self.modulus)(dense) if self.modulus else flint.fmpz_poly(dense)
            if [power for _, power in poly.factor()[1]] == [1]:
                break
        self.norm = str(norm).replace("b", "c")
        self.field += f"(b: {self.upper})"
        case.ring = case.library.call("ring_new", self.field, "", "x", "lex")

    def number(self) -> str:
        return f"({super().number()}+{super().number()}*b^{self.rng.randrange(self.height)})"

    def in_pari(self, condition: str) -> str:
        # Over Q the root is scaled to an algebraic integer, which PARI's factoring needs.
        integral = "L=pollead(N);g=Mod(c,subst(N,c,c/L)*L^(poldegree(N)-1))/L"
        root = f"g=ffgen(N*Mod(1,{self.modulus}),'c)" if self.modulus else integral
        upper = f"substvec({self.upper},[a,b],[x,g-{self.shift}*x])"
        first = f"G=gcd(subst({self.minimal},a,x)*g^0,{upper}*g^0);A=-polcoef(G,0,x)/polcoef(G,1,x)"
        return f"N={self.norm};{root};{first};K=(f->substvec(f,[a,b],[A,g-{self.shift}*A])*g^0);{condition}"


def tower_factors(make: Make) -> str:
    """The gcd with a second polynomial, and the factors of their product, some of which lie in a field below."""
    field = Tower(make)
    field.case.wide = False
    special = field.rng.choice([field.minimal.replace("a", "x"), str(field.upper).replace("b", "x"), "x^3-a"])
    common = f"({special})*{field.poly(2, 2)}"
    poly, other = (f"{common}*{field.poly(2, 2)}" for _ in "ab")
    gcd, parts = field.ours("poly_gcd", poly, other), field.ours("poly_factor", poly)
    pairs = list(zip(parts["factors"], parts["multiplicities"], strict=True))
    product = "*".join([f"K({parts['constant']})", *(f"K({factor})^{power}" for factor, power in pairs)])
    factored = "factor(P)" if field.modulus else "nffactor(g.mod,lift(P))"
    same_factors = f"P=K({poly});{product}==P&&vecsum({factored}[,2])=={sum(parts['multiplicities'])}"
    return field.in_pari(f"G=gcd(K({poly}),K({other}));{same_factors}&&G/pollead(G,x)==K({gcd})")


def primitive_elements(make: Make) -> str:
    """The element has its minimal polynomial, and gives each value. It may not generate more than they do."""
    field = Tower(make)
    field.case.wide = False
    values = [field.rng.choice(["(a)", "(b)", field.number()]) for _ in range(2)]
    found = field.ours("ring_primitive_element", field.case.ring, values, "t")
    conditions = [f"K(m/pollead(m)-({found['minimal_polynomial']}))==0"]
    conditions += [f"subst({text},t,e)==K({value})" for text, value in zip(found["expressions"], values, strict=True)]
    degrees = ",".join(f"poldegree(minpoly(K({value})))" for value in values)
    conditions.append(f"poldegree(m)<=vecprod([{degrees}])")
    return field.in_pari(f"my(e=K({found['element']}));m=minpoly(e,t);{'&&'.join(conditions)}")


def splitting_fields(make: Make) -> str:
    case = make(variables=(1,), moduli=[0])
    x, rng = case.x, case.rng
    degrees = rng.choice([[2], [3], [3], [4], [2, 2], [2, 3], [2, 2, 2]])
    poly = prod(
        x**degree + sum(rng.choice([0, rng.randint(-4, 4)]) * x**i for i in range(degree)) for degree in degrees
    )
    field = case.ours("poly_splitting_field", poly, read=lambda text: flint.fmpq_mpoly(text, TOWER))
    minimals = [flint.fmpq_mpoly(text, TOWER) for text in re.findall(r"\(\w: ([^:]*)\)(?=\(|$)", field["coefficients"])]
    product = prod((TOWER.gens()[0] - root["value"]) ** root["multiplicity"] for root in field["roots"])
    for minimal in reversed(minimals):
        product %= minimal
    assert str(product) == str(poly), field
    return f"P={poly};poldegree(nfsplitting(P/gcd(P,P')))=={field['degree']}"


def embeddings(make: Make) -> str:
    field = Extension(make, (1,), [0])
    number = field.number()
    found = field.ours("ring_embeddings", field.case.ring, [number], 20)
    # Each root lies in just one box, and its image in the box beside that.
    hits = "+".join(
        f"({box_holds(image['generators'][0], 'r')}&&{box_holds(image['values'][0], f'subst({number},a,r)')})"
        for image in found
    )
    real = sum(image["is_real"] for image in found)
    roots = f"localprec(200);T={field.minimal};[{hits}|r<-polroots(T)]==vector({len(found)},i,1)"
    return f"{roots}&&polsturm(T)=={real}"


def absolute_factors(make: Make) -> None:
    """The norm of a polynomial that is linear in y splits into such polynomials, whose norms give it back."""
    field = Extension(make, (2,), [0], degrees=[2, 3, 4])
    case = field.case
    case.wide, case.ring = False, case.library.call("ring_new", "Q", "", "x,y", "lex")

    def read(text: str) -> Any:
        return flint.fmpq_mpoly(text, TOWER)

    linear = f"y+{field.number()}*x^{field.rng.randint(2, 3)}+{field.number()}*x+{field.number()}"
    norm = read(field.minimal).resultant(read(linear), "a")
    product = read("1")
    for factor in case.ours("poly_absolute_factors", norm, read=read)["factors"]:
        poly = factor["polynomial"]
        assert poly.degrees()[1] == 1
        for minimal in factor["minimal_polynomials"]:
            poly = minimal.resultant(poly, "a")
        product *= poly ** factor["multiplicity"]
    assert monic(product) == monic(norm)


CHECKS = [tower_factors, primitive_elements, splitting_fields, embeddings, absolute_factors]
