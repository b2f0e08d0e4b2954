"""Times a product of two elements of the big Bruhat cell, with random parameters. Times are the processor's.

Usage: python3 -m benches.lie, with the Python package installed.
"""

import time
from random import Random

from eliminant.applications.lie import ChevalleyGroup, Element

RNG = Random(1)
# The type, the field, and a Coxeter element. Its power by half the Coxeter number is the longest element.
GROUPS = [("G2", 31, [1, 2]), ("F4", 31, [1, 3, 2, 4])]
GROUPS += [("E8", q, [1, 4, 6, 8, 2, 3, 5, 7]) for q in (31, 2**127 - 1, 256)]
RUNS = 3


def unipotent(group: ChevalleyGroup) -> Element:
    field = group.field
    generator = [*field.algebraic_generators(), field(1)][0]
    roots = group.datum.positive_roots
    values = (generator ** RNG.randrange(255) * RNG.randrange(1, field.characteristic) for _ in roots)
    return group.unipotent(zip(roots, values, strict=True))


for name, q, coxeter in GROUPS:
    group = ChevalleyGroup(name, q)
    longest = group.weyl(coxeter * (max(group.datum.degrees) // 2))
    a, b = (unipotent(group) * longest * unipotent(group) for _ in range(2))
    start = time.process_time()
    products = [a * b for _ in range(RUNS)]
    print(f"{name} over GF({q}): {(time.process_time() - start) / RUNS:.3f} s")
