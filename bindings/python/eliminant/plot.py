"""Pictures, through matplotlib. Each function draws on `ax`, or on new axes, and returns those."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from ._basis import Basis
from ._errors import BadArgumentError, UnsupportedError
from ._functions import geometry, sketch
from ._poly import Poly
from ._ring import Ring
from ._scope import gather
from ._solving import solve

try:
    from matplotlib import patches, pyplot, ticker
except ModuleNotFoundError as error:
    raise ModuleNotFoundError("eliminant.plot needs matplotlib: install eliminant[plot]", name=error.name) from error

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ._types import PolyLike, PolysLike

__all__ = ["curve", "figure", "locus", "roots", "staircase"]

Limits = tuple[float, float]
Point = tuple[float, float]
# The vertical lines at which a curve is solved across a whole picture, and the least number between two critical ones.
COLUMNS = 400
LEAST_COLUMNS = 24
# Enough for a picture, and for telling critical lines apart.
DIGITS = 12
# The share of a picture's content that is left free on each side.
MARGIN = 0.25


def axes(ax: Axes | None, labels: Sequence[str] = ("", "")) -> Axes:
    ax = ax or pyplot.subplots()[1]
    ax.set(xlabel=labels[0], ylabel=labels[1])
    return ax


def around(values: Iterable[float]) -> Limits:
    listed = list(values) or [0.0]
    margin = MARGIN * (max(listed) - min(listed)) or 2.0
    return min(listed) - margin, max(listed) + margin


def roots(poly: PolyLike, ax: Axes | None = None, **style: Any) -> Axes:
    """The complex roots of a polynomial in one variable. A multiple one has its multiplicity beside it.

    >>> len(roots("x^12 - x - 1").lines[0].get_xdata())
    12
    """
    found = Poly(poly).complex_roots(DIGITS)
    ax = axes(ax, ["real part", "imaginary part"])
    points = list(map(complex, found))
    style = {"linestyle": "", "marker": "."} | style
    ax.plot([z.real for z in points], [z.imag for z in points], **style)
    for root, z in zip(found, points, strict=True):
        if root.multiplicity > 1:
            ax.annotate(str(root.multiplicity), (z.real, z.imag), (4, 4), textcoords="offset points")
    ax.set_aspect("equal", adjustable="datalim")
    return ax


def real_zeros(poly: Poly) -> list[Any]:
    return [] if poly.is_constant() else list(poly.real_roots(DIGITS))


def critical_lines(poly: Poly, var: int) -> list[Any]:
    """The values of one variable between which the real zeros in the other neither meet nor escape."""
    other = 1 - var
    leading = poly.coefficient(other, poly.degree(other))
    return real_zeros(leading * poly.discriminant(other) if poly.degree(other) > 1 else leading)


def branches(poly: Poly, limits: Limits) -> list[list[Point]]:
    """The arcs of a square-free curve that has no vertical line. Between two critical lines each is a graph over x."""
    left, right = map(Fraction, limits)
    # The ends of the strips lie just beside the critical lines, which the exact enclosures guarantee.
    gap = (right - left) / 10**DIGITS
    cuts = [
        (line.lower - gap, line.upper + gap)
        for line in critical_lines(poly, 0)
        if left <= line.upper and line.lower <= right
    ]
    arcs: list[list[Point]] = []
    for (_, start), (end, _) in pairwise([(left, left), *cuts, (right, right)]):
        if start >= end:
            continue
        count = max(LEAST_COLUMNS, round(COLUMNS * (end - start) / (right - left)))
        # An arc is steep near a critical line, so the columns crowd there.
        shares = [Fraction(round(2**30 * math.sin(math.pi / 2 * k / count) ** 2), 2**30) for k in range(count + 1)]
        columns = [start + (end - start) * share for share in shares]
        heights = [[float(root) for root in real_zeros(line)] for line in poly.evaluate_many(0, columns)]
        arcs += [list(zip(map(float, columns), arc, strict=True)) for arc in zip(*heights, strict=True)]
    return arcs


def curve(
    poly: PolyLike, xlim: Limits | None = None, ylim: Limits | None = None, ax: Axes | None = None, **style: Any
) -> Axes:
    """The real zeros of a polynomial over Q in two variables, with its singular points, isolated ones too, as dots.

    Its arcs are found exactly, so none is missed or wrongly joined. By default the picture holds all their turns.

    >>> ax = curve("y^2 - x^2*(x - 1)")
    >>> [line.get_xydata().tolist() for line in ax.lines if line.get_marker() == "o"]
    [[[0.0, 0.0]]]
    """
    given = Poly(poly)
    ring = given.ring
    if len(ring.variables) != 2 or ring.params or ring.coefficients not in ("Z", "Q") or not given:
        raise BadArgumentError("a curve needs a polynomial other than 0, over Q in a ring of two variables")
    reduced = math.prod(given.square_free().factors, start=ring(1))
    singular = solve([reduced, reduced.derivative(0), reduced.derivative(1)], DIGITS)
    vertical = reduced.content_in(1)
    xlim = xlim or around(map(float, critical_lines(reduced, 0)))
    arcs = branches(vertical.primitive, xlim) if vertical.primitive.degree(1) > 0 else []
    if ylim is None:
        # An arc that escapes upwards would leave nothing else to see, so only its middle counts.
        ylim = around(
            [*map(float, critical_lines(reduced, 1)), *(arc[k * len(arc) // 4][1] for arc in arcs for k in (1, 2, 3))]
        )
    arcs += [[(float(line), y) for y in ylim] for line in real_zeros(vertical.content)]

    ax = axes(ax, ring.variables)
    # One line with gaps has one colour and one entry in a legend.
    points = [point for arc in arcs for point in [*arc, (math.nan, math.nan)]]
    (line,) = ax.plot([x for x, _ in points], [y for _, y in points], **style)
    if singular:
        ax.plot(
            *([float(point[var]) for point in singular] for var in (0, 1)), "o", color=line.get_color(), markersize=4
        )
    ax.set(xlim=xlim, ylim=ylim)
    return ax


def locus(
    construction: str, xlim: Limits | None = None, ylim: Limits | None = None, ax: Axes | None = None, **style: Any
) -> Axes:
    """The answer to a construction that ends in `locus`, if all its fixed points have coordinates.

    >>> ax = locus("A = point(0, 0); B = point(4, 0); point P; assume length(P, A) + length(P, B) = 6; locus P")
    >>> [float(end) for end in ax.get_xlim()]
    [-2.5, 6.5]
    """
    answer = geometry(construction)
    if answer.question != "locus":
        raise BadArgumentError("the construction must end in `locus`")
    plane = Ring("x, y")
    try:
        parts = [list(map(plane, branch.equations)) for branch in answer.finding]
    except BadArgumentError:
        raise UnsupportedError("the locus depends on free points or numbers: give those values") from None
    if [] in parts:
        raise UnsupportedError("the locus fills the plane")
    # A sum of squares has the real zeros of all its equations.
    equations = [part[0] if len(part) == 1 else sum((one**2 for one in part), plane(0)) for part in parts]
    ax = curve(math.prod(equations, start=plane(1)), xlim, ylim, ax, **style)
    ax.set_aspect("equal")
    return ax


def staircase(ideal: Basis | PolysLike, division: str = "janet", ax: Axes | None = None) -> Axes:
    """The leading monomials of an ideal in two variables, in the cones of its involutive basis.

    Each cone has a colour, and arrows for its multiplicative variables. The monomials outside the ideal are hollow.

    >>> [text.get_text() for text in staircase("x^2 - y, y^2 - 1").texts if text.get_text()]
    ['$y^{2}$', '$x^{2}$', '$x y^{2}$']
    """
    basis = ideal if isinstance(ideal, Basis) else Basis(gather({}, ("polys", ideal))[0])
    ring = basis.ring
    if len(ring.variables) != 2:
        raise BadArgumentError(f"a staircase needs two variables, and not {len(ring.variables)}")
    cones = basis.involutive(division)
    corners = [poly.terms()[0][0] for poly in cones.polynomials]
    ends = [max((corner[var] for corner in corners), default=0) + 2 for var in (0, 1)]
    ax = axes(ax, [f"power of {name}" for name in ring.variables])

    grid = [(i, j) for i in range(ends[0] + 1) for j in range(ends[1] + 1)]
    outside = [(i, j) for i, j in grid if not any(i >= a and j >= b for a, b in corners)]
    ax.plot([i for i, _ in outside], [j for _, j in outside], "o", color="grey", fillstyle="none")
    for number, (corner, multiplicative) in enumerate(zip(corners, cones.multiplicative_variables, strict=True)):
        colour = f"C{number}"
        reach = [ends[var] - corner[var] if ring.gens[var] in multiplicative else 0 for var in (0, 1)]
        ax.add_patch(
            patches.Rectangle(
                (corner[0] - 0.4, corner[1] - 0.4), reach[0] + 0.8, reach[1] + 0.8, color=colour, alpha=0.25
            )
        )
        ax.plot(*corner, "o", color=colour)
        ax.annotate(f"${ring({corner: 1}).latex()}$", (corner[0], corner[1]), (5, 5), textcoords="offset points")
        for tip in [(corner[0] + 0.9, corner[1])] * bool(reach[0]) + [(corner[0], corner[1] + 0.9)] * bool(reach[1]):
            ax.annotate("", tip, (corner[0], corner[1]), arrowprops={"arrowstyle": "->", "color": colour})
    ax.set(xlim=(-0.5, ends[0] + 0.4), ylim=(-0.5, ends[1] + 0.4), aspect="equal")
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(ticker.MaxNLocator(integer=True))
    return ax


def figure(construction: str, ax: Axes | None = None) -> Axes:
    """One real figure of a construction: its named points, lines and circles.

    >>> ax = figure("point A B C; H = orthocenter(A, B, C); prove perpendicular(line(A, H), line(B, C))")
    >>> [text.get_text() for text in ax.texts]
    ['A', 'B', 'C', 'H']
    """
    ax = axes(ax)
    extent: list[Point] = []
    for shape in sketch(construction):
        x, y, *rest = map(float, shape.values)
        if shape.kind == "line":
            ax.axline((x, y), (x + rest[0], y + rest[1]), color="C0", linewidth=1)
        elif shape.kind == "circle":
            radius = math.sqrt(max(rest[0], 0))
            ax.add_patch(patches.Circle((x, y), radius, fill=False, color="C1", linewidth=1))
            extent += [(x - radius, y - radius), (x + radius, y + radius)]
        else:
            ax.plot(x, y, "o", color="black", markersize=4, zorder=3)
            ax.annotate(shape.name, (x, y), (5, 5), textcoords="offset points")
            extent.append((x, y))
    ax.set(xlim=around(x for x, _ in extent), ylim=around(y for _, y in extent), aspect="equal")
    ax.set_axis_off()
    return ax
