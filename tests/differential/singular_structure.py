"""Cases for Singular on the structure of varieties, maps and modules, beside those of singular_cases.py."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from random import Random

from singular_cases import Case, System, ideal, ideals, random_system

PRELUDE = """
proc is_radical_ideal(ideal first) { return(inside(intersection_of(primes_of(first)), first)); }
proc unmixed_parts(ideal first, list parts) {
  list own; int j; int above = nvars(basering) + 1;
  for (int k = 1; k <= size(parts); k++) {
    if (dim(std(parts[k])) >= above) { return(0); }
    above = dim(std(parts[k])); own = associated_to(parts[k]);
    for (j = 1; j <= size(own); j++) { if (dim(std(own[j])) != above) { return(0); } }
  }
  return(inside(intersection_of(parts), first) && inside(first, intersection_of(parts)));
}
// On each component, the points where the Jacobian matrix has a rank below its codimension.
proc singular_points(ideal first) {
  list primes = primes_of(first); list parts; int height;
  for (int k = 1; k <= size(primes); k++) {
    height = nvars(basering) - dim(std(primes[k]));
    if (height > 0) { parts = insert(parts, primes[k] + minor(jacob(first), height)); }
  }
  return(intersection_of(parts));
}
proc same_zeros(ideal first, ideal second) { return(vanishes_on(first, second) && vanishes_on(second, first)); }
proc relations_are(ideal images, string stem, string ours) {
  def given = basering; list parts = ringlist(given); list letters; ideal nothing;
  for (int k = 1; k <= ncols(images); k++) { letters[k] = stem + string(k); }
  parts[2] = letters; parts[3] = list(list("dp", 1:ncols(images)), list("C", 0));
  def source = ring(parts); setring source;
  execute("ideal found = " + ours);
  return(spans(found, preimage(given, images, nothing)));
}
proc splits(poly curve) {
  def closure = absFactorize(curve); setring closure;
  return(absolute_factors[4] > 1 || intvec(absolute_factors[2]) != intvec(1, 1));
}
"""
# The values of the parameter at which a comprehensive system is tried.
SPECIAL_VALUES = range(-2, 3)


def system_for(rng: Random, operation: str, algebraic: float) -> System:
    """A small system in the cheapest order, as for a decomposition or a standard basis."""
    system = random_system(rng, "standard" if operation == "tangent-cone" else "primary", algebraic)
    system.orders = ("degrevlex", "dp")
    rational = replace(system, modulus=0, parameter=False, minpoly="")

    def monomial(names: list[str], degree: int) -> str:
        return "*".join(["1", *rng.choices(names, k=degree)])

    def sparse(names: list[str], least: int, most: int) -> str:
        return "+".join(f"({rng.randint(-2, 2)})*{monomial(names, rng.randint(least, most))}" for _ in range(3))

    if operation == "map-kernel":
        names = system.names[:2]
        return replace(system, names=names, polys=[sparse(names, 0, 2) for _ in range(rng.randint(2, 3))])
    if operation == "toric":
        names = system.names[:3]
        return replace(rational, names=names, polys=[monomial(names, rng.randint(1, 4)) for _ in range(len(names) + 2)])
    if operation == "genus":
        names = system.names[:2]
        return replace(
            rational, names=names, polys=[f"x1^{rng.randint(5, 6)}+{sparse(names, 2, 4)}+x2^{rng.randint(5, 6)}"]
        )
    if operation == "comprehensive":
        polys = [sparse([*system.names, "a"], 1, 3) for _ in system.polys[:3]]
        return replace(system, parameter=True, minpoly="", polys=polys)
    return system


def case_for(operation: str, system: System, rng: Random) -> Case:
    index, polys = rng.randint(1, len(system.names)), system.polys

    def decides(condition: str) -> Case:
        return Case([operation], lambda lines: f"({condition}) == {int(lines == ['true'])}")

    def relations(stem: str) -> Callable[[list[str]], str]:
        return lambda lines: f'relations_are(I, "{stem}", "{ideal(lines)}")'

    def ext(lines: list[str]) -> str:
        """The presentations differ, so the annihilators are compared."""
        generators, rows = (line.split(": ")[1][1:-1] for line in lines)
        ours = f"quotient(module({rows or '[0]'}), freemodule({generators.count('[')}))" if generators else "ideal(1)"
        return f"size(I) == 0 || spans(std({ours}), Ann(Ext_R({index}, I)))"

    def comprehensive(lines: list[str]) -> str:
        cases = [[f"ideal({part[1:-1] or 0})" for part in line.split("\t")] for line in lines]
        conditions = []
        for value in SPECIAL_VALUES:
            at = [[f"subst({part}, a, {value})" for part in (*case, "I")] for case in cases]
            holds = [f"(size({zero}) == 0 && size({not_all_zero}) > 0)" for zero, not_all_zero, *_ in at]
            right = (f"{case} * spans({basis}, {given})" for case, (*_, basis, given) in zip(holds, at, strict=True))
            conditions += [f"({' + '.join(holds)}) == 1", f"({' + '.join(right)}) == 1"]
        return " && ".join(f"({condition})" for condition in conditions)

    exponents = [[poly.count(name) for poly in polys] for name in system.names]
    *rows, last = (f"[{a}, {b}]" for a, b in pairwise([*polys, *system.names[:1]]))
    return {
        "associated-primes": Case([operation], lambda lines: f"same_ideals({ideals(lines)}, associated_to(I))"),
        "equidimensional": Case([operation], lambda lines: f"unmixed_parts(I, {ideals(lines)})"),
        "is-prime": decides("size(primes_of(I)) == 1 && is_radical_ideal(I)"),
        "is-primary": decides("size(associated_to(I)) == 1"),
        "is-radical": decides("is_radical_ideal(I)"),
        "singular-locus": Case([operation], lambda lines: f"same_zeros({ideal(lines)}, singular_points(I))"),
        "tangent-cone": Case([operation], lambda lines: f"same({ideal(lines)}, tangentcone(I))"),
        "genus": Case(
            [operation],
            lambda lines: f'LIB "normal.lib"; genus(I) == {lines[0]}',
            refusal=("components", "splits(I[1])"),
        ),
        "map-kernel": Case([operation], relations("y")),
        "toric": Case([operation], relations("x"), text=str(exponents)),
        "module-quotient": Case(
            [operation],
            lambda lines: f"same({ideal(lines)}, quotient(module({','.join(rows)}), module({last})))",
            text=f"[{','.join(rows)}], [{last}]",
        ),
        "ext": Case([operation, "--index", str(index)], ext, text=f"[{','.join(f'[{p}]' for p in polys)}], [[0]]"),
        "comprehensive": Case([operation], comprehensive),
    }[operation]


OPERATIONS = [
    *["associated-primes", "equidimensional", "is-prime", "is-primary", "is-radical", "singular-locus"],
    *["tangent-cone", "genus", "map-kernel", "toric", "module-quotient", "ext", "comprehensive"],
]
