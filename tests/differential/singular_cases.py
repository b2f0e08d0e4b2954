"""Random systems, and for each operation a command of ours with a condition that Singular checks on its output."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from random import Random

FIELDS = [0, 0, 0, 2, 2, 3, 3, 7, 257, 32003, 65521, 1073741827, 2147483647]
MINPOLYS = {
    0: ["a^2+1", "2*a^2-3", "3*a^3-a+5", "a^4-10*a^2+1"],
    2: ["a^2+a+1", "a^8+a^4+a^3+a+1"],
    3: ["a^2+1", "a^3+2*a+1"],
    7: ["a^3+2"],
    257: ["a^4+3"],
    32003: ["a^2+1"],
}
# The operations that get small coefficients and the cheapest order, so that Singular finishes them.
STRUCTURAL = ["minimal-primes", "primary", "radical", "strong", "standard", "milnor", "tjurina", "annihilator"]
PRELUDE = """
LIB "nctools.lib"; LIB "primdec.lib"; LIB "homolog.lib"; LIB "sing.lib";
option(redSB); option(redTail);
proc same(ideal ours, ideal theirs) {
  theirs = simplify(std(theirs), 3);
  if (size(ours) != size(theirs)) { return(0); }
  if (size(ours) == 0) { return(1); }
  intvec places = sortvec(theirs);
  for (int k = 1; k <= size(ours); k++) { if (ours[k] != theirs[places[k]]) { return(0); } }
  return(1);
}
proc spans(def ours, def theirs) {
  theirs = std(theirs);
  return(size(reduce(ours, theirs)) == 0 && size(reduce(lead(theirs), std(lead(ours)))) == 0);
}
proc saturated(ideal first, ideal second) {
  first = std(first);
  ideal next = std(quotient(first, second));
  while (size(reduce(next, first)) > 0) { first = next; next = std(quotient(first, second)); }
  return(first);
}
proc inside(def first, def second) { return(size(reduce(first, std(second))) == 0); }
proc vanishes_on(ideal first, ideal second) { return(inside(ideal(1), saturated(second, first))); }
proc local_dimension(ideal first) {
  def given = basering; list parts = ringlist(given);
  parts[3] = list(list("ds", 1:nvars(given)), list("C", 0));
  def at_origin = ring(parts); setring at_origin;
  return(vdim(std(imap(given, first))));
}
proc local_leads(ideal first, ideal ours) {
  def given = basering; list parts = ringlist(given);
  parts[3] = list(list("ds", 1:nvars(given)), list("C", 0));
  def at_origin = ring(parts); setring at_origin;
  return(spans(imap(given, ours), imap(given, first)));
}
proc same_ideals(list ours, list theirs) {
  int found; int j;
  for (int i = 1; i <= size(ours); i++) {
    for (j = 1; j <= size(theirs); j++) { found = found + same(ours[i], theirs[j]); }
  }
  return(found == size(ours) && found == size(theirs));
}
proc primes_of(ideal first) {
  if (dim(std(first)) == -1) { return(list()); }
  if (size(first) == 0) { return(list(ideal(0))); }
  if (char(basering) > 0 && char(basering) < 1000 && minpoly == 0) { return(minAssChar(first)); }
  return(minAssGTZ(first));
}
proc intersection_of(list parts) {
  ideal common = 1;
  for (int k = 1; k <= size(parts); k++) { common = intersect(common, parts[k]); }
  return(common);
}
// A prime of height h is associated if it is a component of the support of the h-th Ext.
proc associated_to(ideal first) {
  if (size(first) == 0 || dim(std(first)) == -1) { return(primes_of(first)); }
  list found; list own; int j;
  for (int k = 1; k <= nvars(basering); k++) {
    own = primes_of(Ann(Ext_R(k, first)));
    for (j = 1; j <= size(own); j++) { if (dim(std(own[j])) == nvars(basering) - k) { found = insert(found, own[j]); } }
  }
  return(found);
}
proc decomposes(ideal first, list parts, list primes) {
  ideal common = intersection_of(parts);
  for (int k = 1; k <= size(parts); k++) {
    if (!same_ideals(list(primes[k]), primes_of(parts[k]))) { return(0); }
  }
  return(inside(common, first) && inside(first, common) && same_ideals(primes, associated_to(first)));
}
proc numerator_of(ideal first, intvec weights) {
  def coefficients = hilb(std(lead(std(first))), 1, weights);
  return(string(coefficients));
}
proc resolved(ideal first) {
  def given = basering; list parts = ringlist(given);
  parts[3] = list(list("dp", 1:nvars(given)), list("C", 0));
  def graded = ring(parts); setring graded;
  intmat table = betti(mres(imap(given, first), 0));
  return(string(nrows(table) - 1) + " " + string(ncols(table) - 1));
}
"""


@dataclass
class Case:
    """A command of ours, and a Singular condition on its lines of output, where the input is `I`, or `I` and `J`."""

    arguments: list[str]
    condition: Callable[[list[str]], str]
    second: int = 0
    # The input, if it is not the list of polynomials.
    text: str = ""
    # Words of an expected refusal, and the condition under which it is right.
    refusal: tuple[str, str] | None = None


@dataclass
class System:
    names: list[str]
    modulus: int
    parameter: bool
    orders: tuple[str, str]
    polys: list[str]
    # That of the parameter, if it is algebraic.
    minpoly: str = ""
    # Whether the coefficients are Z or Z/n.
    integral: bool = False

    def options(self) -> list[str]:
        if self.integral:
            numbers = f"Z/{self.modulus}" if self.modulus else "Z"
            return ["--vars", ",".join(self.names), "--order", self.orders[0], "--over", numbers]
        field = ["--mod", str(self.modulus)] if self.modulus else []
        field += ["--algebraic", f"a: {self.minpoly}"] if self.minpoly else ["--params", "a"] * self.parameter
        return ["--vars", ",".join(self.names), "--order", self.orders[0], *field]

    def declaration(self, second: int) -> str:
        field = f"({self.modulus},a)" if self.parameter else self.modulus
        if self.integral:
            field = f"(integer,{self.modulus})" if self.modulus else "integer"
        split = len(self.polys) - second
        ring = f"ring r = {field},({','.join(self.names)}),({self.orders[1]},c);"
        ring += f"minpoly = {self.minpoly};" * bool(self.minpoly)
        if self.names[-1].startswith("d"):
            ring = ring.replace("ring r", "ring plain") + "def r = Weyl(); setring r; kill plain;"
        return f"{ring} ideal I = {ideal(self.polys[:split])}; ideal J = {ideal(self.polys[split:])};"


def ideal(polys: list[str]) -> str:
    return f"ideal({','.join(polys) or 0})"


def ideals(texts: list[str]) -> str:
    return f"list({','.join(f'ideal({text[1:-1] or 0})' for text in texts)})"


def joined(numbers: list[int]) -> str:
    return ",".join(map(str, numbers))


def random_order(rng: Random, n: int) -> tuple[str, str]:
    """In our notation and in Singular's."""
    plain = [("degrevlex", "dp"), ("lex", "lp"), ("deglex", "Dp")]
    weights, cut = joined([rng.randint(1, 4) for _ in range(n)]), rng.randint(1, n - 1)
    (a, b), (c, d) = rng.choice(plain), rng.choice(plain)
    ranking = rng.sample(range(n), n)
    rows = [[rng.randint(0, 3) for _ in range(n)], *([int(j == i) for j in range(n)] for i in ranking[1:])]
    rows[0][ranking[0]] += 1
    others = [
        (f"weighted({weights})", f"wp({weights})"),
        (f"block({a}:{cut},{c}:{n - cut})", f"{b}({cut}),{d}({n - cut})"),
        (f"matrix({rows})".replace(" ", ""), f"M({','.join(map(joined, rows))})"),
    ]
    return rng.choice([plain[0], *plain, *others])


def random_system(rng: Random, operation: str, algebraic: float) -> System:
    """`algebraic` is the chance that a field which has minimal polynomials here is extended by one."""
    boolean, plain = operation == "boolean", operation in ("groebner", "janet")
    n = rng.randint(2, 9) if boolean else rng.randint(2, 5 if plain else 4)
    names, modulus = [f"x{i + 1}" for i in range(n)], 2 if boolean else rng.choice(FIELDS)
    if operation in STRUCTURAL and modulus > 2**29:
        modulus = 32003  # Singular factors modulo smaller primes only.
    if operation == "operator-janet":
        names = ["x", "y", "dx", "dy"] if n == 4 else ["x", "dx"]
        n = len(names)
    parameter = not boolean and n <= 3 and modulus < 2**29 and rng.random() < 0.15
    minpoly = rng.choice(MINPOLYS[modulus]) if not boolean and modulus in MINPOLYS and rng.random() < algebraic else ""
    parameter = parameter or bool(minpoly)
    homogeneous, size = operation in ("regularity", "betti") or rng.random() < 0.25, rng.choice([1, 9, 9, 1000, 2**70])

    if operation in STRUCTURAL:
        size = min(size, 9)
    if operation == "strong":
        modulus, parameter, minpoly = rng.choice([0, 0, 0, 12, 64, 1001]), False, ""

    least = {"multiplicity": 1, "standard": 1, "milnor": 2, "tjurina": 2}.get(operation, 0)

    def poly(degree: int, terms: int) -> str:
        def term() -> str:
            factors = rng.choices(
                names, k=degree if homogeneous or rng.random() < 0.4 else rng.randint(min(least, degree), degree)
            )
            factors += ["a"] * (parameter and rng.random() < 0.4)
            return "*".join([f"({rng.randint(-size, size)})", *factors])

        return "+".join(term() for _ in range(terms))

    degree, terms = rng.randint(2, 4 if n <= 3 else 3 if n == 4 or boolean else 2), 3 if parameter or not plain else 6
    polys = [
        poly(rng.randint(1, degree), rng.randint(1, 2 * terms if boolean else terms))
        for _ in range(rng.randint(2, n + 1))
    ]
    # Common factors give several components, and multiple ones.
    if rng.random() < 0.4:
        factor = poly(1, 2)
        polys = [f"({p})*({factor})" if rng.random() < 0.6 else p for p in polys]
    # Betti numbers follow the weights of the order, and operators need one that lowers commutators.
    orders = ("degrevlex", "dp") if operation in ("betti", "operator-janet", *STRUCTURAL) else random_order(rng, n)
    if operation in ("milnor", "tjurina"):
        polys = [
            "+".join([poly(degree + 2, terms), *(f"{name}^{rng.randint(2, 7)}" for name in names[rng.randint(0, 1) :])])
        ]
    if operation == "standard":
        orders = ("negdegrevlex", "dp")
    return System(names, modulus, parameter, orders, polys, minpoly, operation == "strong")


def coefficient_list(numerator: str) -> str:
    """As Singular lists a Hilbert numerator, which ends with a zero."""
    coefficients = Counter[int]()
    for term in numerator.replace(" - ", " + -").split(" + "):
        number, t, power = term.partition("t")
        number = number.rstrip("*")
        coefficients[int(power[1:] or 1) if t else 0] = int(number + "1" if number in ("", "-") else number)
    return joined([coefficients[i] for i in range(max(coefficients) + 2)])


def case_for(operation: str, system: System, rng: Random) -> Case:
    names, last = system.names, rng.randint(1, max(1, min(2, len(system.polys) - 1)))
    dropped, weights = rng.sample(names, rng.randint(1, len(names) - 1)), joined([rng.randint(1, 3) for _ in names])
    squares = ideal([f"{x}^2+{x}" for x in names])

    def same(expression: str) -> Callable[[list[str]], str]:
        return lambda lines: f"same({ideal(lines)}, {expression})"

    def values(lines: list[str]) -> list[str]:
        return [line.split(": ")[1] for line in lines]

    def boolean(lines: list[str]) -> str:
        counts = f"size({ideal(lines)}) == size(reduce(lead(std(I + {squares})), std(lead({squares}))))"
        return f"spans({ideal(lines)} + {squares}, I + {squares}) && {counts}"

    def hilbert(lines: list[str]) -> str:
        numerator = values(lines)[0]
        listed = f'numerator_of(I, intvec({weights})) == "{coefficient_list(numerator)}"'
        return "dim(std(I)) == -1" if numerator == "0" else listed

    def module(lines: list[str]) -> str:
        return f"module({''.join(lines)[1:-1] or '[0]'})"

    def syzygies(lines: list[str]) -> str:
        return f"inside({module(lines)}, syz(I)) && inside(syz(I), {module(lines)})"

    def lift(lines: list[str]) -> str:
        cofactors, remainder = values(lines)
        combination = f"(matrix(I) * transpose(matrix(ideal({cofactors[1:-1]}))))[1, 1]"
        return f"{remainder} == reduce(J[1], std(I)) && J[1] == {combination} + ({remainder})"

    def betti(lines: list[str]) -> str:
        counts = {int(row): numbers.split() for row, numbers in (line.split(": ") for line in lines[:-1])}
        empty = ["0"] * len(values(lines)[-1].split())  # we leave such rows out
        table = ",".join(n for row in range(max(counts, default=-1) + 1) for n in counts.get(row, empty))
        return f'size(I) == 0 || string(intvec(betti(mres(I, 0)))) == "{table}"'

    def closures(lines: list[str]) -> str:
        chains = [[*re.findall(r"\[(.*?)\]", line), "1"] for line in lines if line.startswith("[")]
        parts = [f"saturated(ideal({chain[0] or 0}), ideal(({chain[1].replace(', ', ')*(')})))" for chain in chains]
        union = f"intersect({','.join(['ideal(1)', *parts, 'ideal(1)'])})"
        return f"vanishes_on(I, {union}) && vanishes_on({union}, I)"

    def monomials(lines: list[str]) -> str:
        standard = f"size(reduce({ideal(lines)}, std(lead(std(I)))))"
        return f"{len(set(lines))} == vdim(std(I)) && {standard} == {len(lines)}"

    def primary(lines: list[str]) -> str:
        parts, primes = ([line.split("\t")[column] for line in lines] for column in (0, 1))
        return f"decomposes(I, {ideals(parts)}, {ideals(primes)})"

    def counts(expression: str) -> Callable[[list[str]], str]:
        return lambda lines: f"local_dimension({expression}) == {lines[0] if lines[0].isdigit() else -1}"

    def radical(lines: list[str]) -> str:
        return f"same({ideal(lines)}, intersection_of(primes_of(I)))"

    rows = "[" + ", ".join(f"[{a}, {b}]" for a, b in pairwise(system.polys)) + "]"
    return {
        "groebner": Case(["groebner"], same("I")),
        "janet": Case(["janet"], lambda lines: f"spans({ideal(lines)}, I)"),
        "eliminate": Case(["eliminate", "--var", ",".join(dropped)], same(f"eliminate(I, {'*'.join(dropped)})")),
        "intersect": Case(["intersect", "--last", str(last)], same("intersect(I, J)"), last),
        "quotient": Case(["quotient", "--last", str(last)], same("quotient(I, J)"), last),
        "saturate": Case(["saturate", "--last", str(last)], same("saturated(I, J)"), last),
        "radical-member": Case(
            ["radical-member"], lambda lines: f"same(ideal(1), saturated(I, J)) == {int(lines == ['true'])}", 1
        ),
        "dimension": Case(["dimension"], lambda lines: f"dim(std(I)) == {values(lines)[0]}"),
        "hilbert": Case(["hilbert", "--weights", weights], hilbert),
        "regularity": Case(
            ["regularity"], lambda lines: f'size(I) == 0 || resolved(I) == "{values(lines)[0]} {values(lines)[2]}"'
        ),
        "boolean": Case(["boolean"], boolean),
        "reduce": Case(["reduce"], lambda lines: f"{lines[0]} == reduce(J[1], std(I))", 1),
        "monomials": Case(["monomials"], monomials, refusal=("finite", "dim(std(I)) > 0")),
        "module-janet": Case(["module-janet"], lambda lines: f"spans({module(lines)}, {module([rows])})", text=rows),
        "syzygies": Case(["syzygies"], syzygies),
        "lift": Case(["lift"], lift, 1),
        "betti": Case(["betti"], betti),
        "multiplicity": Case(["multiplicity"], counts("I")),
        "milnor": Case(["milnor"], counts("jacob(I[1])")),
        "tjurina": Case(["tjurina"], counts("jacob(I[1]) + I")),
        "standard": Case(["groebner"], lambda lines: f"local_leads(I, {ideal(lines)})"),
        "strong": Case(["groebner"], lambda lines: f"spans({ideal(lines)}, I)"),
        "minimal-primes": Case(["minimal-primes"], lambda lines: f"same_ideals({ideals(lines)}, primes_of(I))"),
        "primary": Case(["primary"], primary),
        "radical": Case(["radical"], radical),
        "annihilator": Case(["annihilator"], same(f"quotient({module([rows])}, freemodule(2))"), text=rows),
        "triangularize": Case(["triangularize", "--kind", "generic"], closures),
        "operator-janet": Case(["operator-janet", "--groebner"], lambda lines: f"spans({ideal(lines)}, I)"),
    }[operation]


OPERATIONS = [
    *["groebner"] * 5,
    *["janet", "eliminate", "intersect", "quotient", "saturate", "radical-member"],
    *["dimension", "hilbert", "regularity", "boolean", "reduce", "monomials", "multiplicity", "triangularize"],
    *["module-janet", "syzygies", "lift", "betti", "operator-janet"],
    *STRUCTURAL,
]
