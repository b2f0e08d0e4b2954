"""Integer hulls, against an enumeration of the integer points."""

import re
from collections.abc import Sequence
from itertools import product

import flint
from inputs import Case, Make

Point = tuple[int, ...]
# The number of random directions in which the vertices must reach as far as all points.
DIRECTIONS = 20


def dot(u: Sequence[int], v: Sequence[int]) -> int:
    return sum(x * y for x, y in zip(u, v, strict=True))


def rank(rows: list[Sequence[int]]) -> int:
    return int(flint.fmpz_mat(list(map(list, rows))).rank()) if rows else 0


def affine_rank(points: list[Point]) -> int:
    return rank([(1, *point) for point in points])


def relation(case: Case, text: str) -> tuple[list[int], int, bool]:
    """The normal n and the bound b of n·x <= b, and whether it is an equation."""
    left, sign, right = re.split(r" ([<>]?=) ", text)
    form = flint.fmpz_mpoly(f"({left}) - ({right})", case.integral) * (-1 if sign == ">=" else 1)
    normal = [int(form.derivative(k)(*[0] * len(case.names))) for k in range(len(case.names))]
    return normal, -int(form(*[0] * len(case.names))), sign == "="


def integer_hulls(make: Make) -> None:
    """A box is cut by random half-spaces, and at times by a hyperplane."""
    case = make(variables=(2, 2, 3, 3), moduli=[0])
    rng, names = case.rng, case.names
    reach = 9 if len(names) == 2 else 3
    texts = [f"-{reach} <= {name} <= {reach}" for name in names]
    points = list(product(range(-reach, reach + 1), repeat=len(names)))
    for _ in range(rng.randint(1, 5)):
        normal, bound = [rng.randint(-9, 9) for _ in names], rng.randint(-6, 30)
        sign = rng.choice(["<=", "<=", "<=", "<=", "<", "<", "<", "="])
        texts.append(
            " + ".join(f"({c})*{name}/7" for c, name in zip(normal, names, strict=True)) + f" {sign} {bound}/7"
        )
        holds = {"<=": bound.__ge__, "<": bound.__gt__, "=": bound.__eq__}[sign]
        points = [point for point in points if holds(dot(normal, point))]
    hull = case.ours("polyhedron_integer_hull", ", ".join(texts), read=int)
    facets = case.ours("polyhedron_integer_hull_facets", ", ".join(texts))
    vertices = list(map(tuple, hull["vertices"]))
    assert not hull["rays"] and not hull["lines"]
    if not points:
        assert not vertices and facets == ["false"]
        return
    relations = [relation(case, text) for text in facets]
    whole = affine_rank(points)
    assert sum(is_equation for *_, is_equation in relations) == len(names) + 1 - whole
    for normal, bound, is_equation in relations:
        assert max(dot(normal, point) for point in points) == bound
        assert affine_rank([point for point in points if dot(normal, point) == bound]) == whole - (not is_equation)
    tight = ([normal for normal, bound, _ in relations if dot(normal, point) == bound] for point in points)
    assert vertices == [point for point, normals in zip(points, tight, strict=True) if rank(normals) == len(names)]
    for _ in range(DIRECTIONS):
        direction = [rng.randint(-99, 99) for _ in names]
        assert max(dot(direction, point) for point in points) == max(dot(direction, point) for point in vertices)


def polygon(points: list[Point]) -> set[Point]:
    """The vertices of the convex hull of sorted points in the plane, by Andrew's monotone chains."""

    def turns_left(o: Point, p: Point, q: Point) -> bool:
        return (p[0] - o[0]) * (q[1] - o[1]) > (p[1] - o[1]) * (q[0] - o[0])

    vertices: set[Point] = set()
    for side in (points, points[::-1]):
        chain: list[Point] = []
        for point in side:
            while len(chain) > 1 and not turns_left(chain[-2], chain[-1], point):
                chain.pop()
            chain.append(point)
        vertices.update(chain)
    return vertices


def periodic_hulls(make: Make) -> None:
    """The integer points under a x + b y <= n and over c x - d y <= e, at some n from the start on."""
    case = make(variables=(1,), moduli=[0])
    a, b, c, d, e = (case.rng.randint(1, 5) for _ in range(5))
    source = f"x >= 0, y >= 0, {a}*x + {b}*y <= n, {c}*x - {d}*y <= {e}"
    hull = case.ours("polyhedron_periodic_hull", source, "n", read=lambda text: case.read(text.replace("n", "x")))
    n = int(str(hull["start"])) + case.rng.choice([0, 1, case.rng.randrange(200)])
    classes = [found for found in hull["classes"] if n % found["modulus"] == found["residue"]]
    ours = {tuple(coordinate(n) for coordinate in vertex) for found in classes for vertex in found["vertices"]}
    columns = ((x, max(0, -((e - c * x) // d)), (n - a * x) // b) for x in range(n // a + 1))
    ends = sorted({(x, y) for x, low, high in columns if low <= high for y in (low, high)})
    assert sorted(ours) == sorted(polygon(ends)), n


CHECKS = [integer_hulls, periodic_hulls]
