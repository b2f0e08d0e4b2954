"""What is drawn satisfies the equations, and has the known number of pieces."""

import io
import math

import numpy
import pytest
from matplotlib import pyplot

import eliminant as el
from eliminant import plot


@pytest.fixture(autouse=True)
def rendered():
    yield
    for number in pyplot.get_fignums():
        pyplot.figure(number).savefig(io.BytesIO(), format="png")
    pyplot.close("all")


def points(ax):
    return [(x, y) for x, y in ax.lines[0].get_xydata() if not math.isnan(x)]


def test_roots_of_unity():
    ax = plot.roots("(x^7 - 1)*(x - 1)")
    assert numpy.allclose([complex(*point) ** 7 for point in points(ax)], [1] * 7)
    assert [text.get_text() for text in ax.texts] == ["2"]


def test_a_curve_without_a_change_of_sign_and_with_a_tiny_oval():
    drawn = points(plot.curve("(x^2 + y^2 - 1)^2*((x - 3)^2 + y^2 - 1/10^10)*(x + 2)"))
    radii = [min(abs(math.hypot(x, y) - 1), abs(math.hypot(x - 3, y) - 1e-5), abs(x + 2)) for x, y in drawn]
    assert max(radii) < 1e-9 and {round(x) for x, _ in drawn} == {-2, -1, 0, 1, 3}


def test_curves_with_asymptotes_or_no_points():
    ax = plot.curve("x*y - 1")
    assert all(math.isclose(x * y, 1, rel_tol=1e-9) for x, y in points(ax)) and max(map(abs, ax.get_ylim())) < 50
    assert points(plot.curve("x^2 + y^2 + 1")) == []
    assert {y for _, y in points(plot.curve(el.Ring("x, y")("y - 1")))} == {1}
    with pytest.raises(el.BadArgumentError, match="two variables"):
        plot.curve("x + y + z")


def test_a_locus():
    ax = plot.locus("A = point(0, 0); B = point(4, 0); point P; assume length(P, A) + length(P, B) = 6; locus P")
    assert numpy.allclose([math.hypot(x, y) + math.hypot(x - 4, y) for x, y in points(ax)], 6)
    with pytest.raises(el.UnsupportedError, match="free points"):
        plot.locus("point A B P; assume length(P, A) = length(P, B); locus P by P")


@pytest.mark.parametrize("division", ["janet", "thomas"])
def test_cones_and_hollow_points_partition_the_monomials(division):
    ax = plot.staircase("x^4, x^2*y, y^3", division)
    for monomial in [(i, j) for i in range(6) for j in range(5)]:
        cones = sum(patch.get_bbox().contains(*monomial) for patch in ax.patches)
        assert cones + points(ax).count(monomial) == 1


def test_a_figure():
    ax = plot.figure("point A B C; c = circle(A, B, C); P = on(c); prove concyclic(A, B, C, P)")
    (circle,) = ax.patches
    assert numpy.allclose([math.dist(text.xy, circle.center) for text in ax.texts], [circle.radius] * 4)
