#!/usr/bin/env python3
"""Times `supersingular` beside PARI's ellissupersingular, and has PARI's ellcard check `curve-of-order`.

    benches/elliptic.py target/release/eliminant 256 512    # the lengths of the prime, by default 256 to 1024

Times are processor milliseconds for one invariant, on one thread. Ours hold the whole process, PARI's only the test.
The invariants are random for ordinary curves. For supersingular ones they are roots of the class polynomial of -23, for
which neither side has a short cut. The exit status is 1 if an answer differs.
"""

import argparse
import resource
import subprocess
import sys

PEER_SECONDS = 15
ORDINARY_CURVES = 100
# The order of a curve is checked up to this length, where counting still takes seconds.
COUNTED_BITS = 256


def gp(script: str) -> list[str] | None:
    """The lines that it prints, unless it takes too much processor time."""
    command = ["sh", "-c", f"ulimit -t {PEER_SECONDS}; exec gp -q -s 500M -D nbthreads=1"]
    done = subprocess.run(command, input=script, capture_output=True, text=True, check=False)
    if done.returncode < 0:
        return None
    done.check_returncode()
    return done.stdout.splitlines()


def ours(command: list[str], text: str) -> tuple[list[str], float]:
    """The lines that it prints, and its milliseconds."""

    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return 1000 * (usage.ru_utime + usage.ru_stime)

    before = spent()
    done = subprocess.run([*command, "--threads", "1"], input=text, capture_output=True, text=True, check=True)
    return done.stdout.splitlines(), spent() - before


def race(eliminant: str, bits: int, residue: int) -> bool:
    """On a prime with this residue modulo 4."""
    found = gp(f"""setrand(1);
        until(p % 4 == {residue} && kronecker(-23, p) == -1, p = randomprime([2^{bits - 1}, 2^{bits}]));
        print(p); a = ffgen(Mod(1, p) * (x^2 + 23), 'a); roots = Vec(polrootsmod(polclass(-23) * a^0));
        print([j | j <- roots, j^p == j]); print([j | j <- roots, j^p != j][1..1]);
        print(vector({ORDINARY_CURVES}, i, random(p))); print(vector({ORDINARY_CURVES}, i, random(a)));
    """)
    assert found
    p, *lists = found
    agree = True
    for place, invariants in enumerate(lists):
        is_quadratic = place % 2 == 1
        options = ["--algebraic", "a: a^2 + 23"] * is_quadratic
        answers, time = ours([eliminant, "supersingular", "--mod", p, *options], invariants)
        one = f"ffgen(Mod(1, {p}) * (x^2 + 23), 'a)" if is_quadratic else f"Mod(1, {p})"
        peer = gp(f"""a = {one}; js = {invariants} * a^0;
            t = getabstime(); answers = apply(ellissupersingular, js); print(getabstime() - t);
            foreach(answers, yes, print(if(yes, "true", "false")));
        """)
        expected = peer[1:] if peer else ["true" if place < 2 else "false"] * len(answers)
        peer_time = float(peer[0]) if peer else 1000 * PEER_SECONDS
        agree &= answers == expected
        print(
            f"{bits} bits, p = {residue} mod 4, {'supersingular' if place < 2 else 'ordinary'},",
            f"{'GF(p^2)' if is_quadratic else 'GF(p)'}: {time / len(answers):.2f} ms,",
            f"PARI {'' if peer else 'over '}{peer_time / len(answers):.2f} ms, ratio {time / peer_time:.2g}",
            "" if answers == expected else "WRONG",
            flush=True,
        )
    return agree


def construct(eliminant: str, bits: int) -> bool:
    """A curve whose order is the first prime of this length."""
    found = gp(f"print(nextprime(2^{bits - 1}))")
    assert found
    lines, time = ours([eliminant, "curve-of-order", found[0]], "")
    p, a, b = (line.split()[1] for line in lines)
    counted = gp(f"print(ellcard(ellinit([{a}, {b}], {p})))") if bits <= COUNTED_BITS else None
    verdict = "not counted" if counted is None else "ok" if counted == found else "WRONG"
    print(f"{bits} bits, curve of prime order: {time:.0f} ms, {verdict}", flush=True)
    return verdict != "WRONG"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("eliminant")
    parser.add_argument("bits", type=int, nargs="*", default=[256, 512, 768, 1024])
    parser.add_argument("--residues", type=int, nargs="+", choices=[1, 3], default=[1, 3], help="of p modulo 4")
    arguments = parser.parse_args()
    results = [race(arguments.eliminant, bits, residue) for bits in arguments.bits for residue in arguments.residues]
    results += [construct(arguments.eliminant, bits) for bits in arguments.bits]
    return int(not all(results))


if __name__ == "__main__":
    sys.exit(main())
