"""Conversions to and from SymPy, python-flint and NumPy."""

import subprocess
import sys
from fractions import Fraction

import flint
import numpy
import pytest
import sympy

import eliminant as el


def test_the_package_needs_none_of_them():
    code = "import sys, eliminant; eliminant.factor('x^2 - 1'); print({'sympy', 'flint', 'numpy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_sympy():
    a, x, y = sympy.symbols("a x y")
    expression = (x / 3 - 2**70 * y) ** 3 + x
    f = el.Poly(expression)
    assert f == el.Poly("(x/3 - 2^70*y)^3 + x") == el.Poly(sympy.Poly(expression))
    assert sympy.sympify(f) == expression.expand()
    assert el.resultant(x**2 + y**2 - 1, sympy.Eq(x, y), y) == el.Ring("x, y")("2*x^2 - 1")
    assert sympy.cancel(el.Ring("x", params="a")(x / (a + 1)).to_sympy() - x / (a + 1)) == 0
    assert el.cancel((x**2 - 1) / (x**2 + x)).to_sympy() == (x - 1) / x
    matrix = sympy.Matrix([[x, sympy.Rational(1, 2)], [3, y]])
    assert el.Matrix(matrix).to_sympy() == matrix and el.det(matrix).to_sympy() == matrix.det()
    for faulty in [sympy.sin(x), x + 0.5, sympy.sqrt(x), x < 1, x + sympy.Symbol("x", real=True)]:
        with pytest.raises(el.BadArgumentError):
            el.Poly(faulty)


@pytest.mark.parametrize("keywords", [{"over": "Z"}, {}, {"mod": 7}, {"mod": 2**127 - 1}, {"over": "Z/12"}])
def test_python_flint(keywords):
    ring = el.Ring("x, y", order="deglex", **keywords)
    f = ring("(x - 2^70*y + 1)^3") / (1 if keywords else 5)
    assert el.Poly(f.to_flint() ** 2) == f**2 and el.Poly(f.to_flint()).ring is ring
    matrix = el.Matrix([[1, -(2**80)], [3, 4]], **keywords)
    assert el.Matrix(matrix.to_flint() ** 2) == matrix @ matrix


def test_python_flint_in_one_variable_and_its_numbers():
    assert el.factor(flint.fmpz_poly([-1, 0, 1])).factors == [el.Poly("x - 1"), el.Poly("x + 1")]
    assert el.Poly(flint.nmod_poly([1, 6], 7)) == el.Ring("x", mod=7)("1 - x")
    assert el.Poly(flint.fmpq_poly([1, 2], 3)) * flint.fmpq(3, 2) + flint.fmpz(1) == el.Poly("x + 3/2")


def test_numpy():
    values = numpy.random.default_rng(0).integers(-1000, 1000, (30, 40))
    for array in [values, values.T, values[::2, ::3].astype("int16"), values > 0, values[:0]]:
        assert (el.Matrix(array).to_numpy() == array).all() and el.Matrix(array).shape == array.shape
    assert ((el.Matrix(values) @ values.T).to_numpy() == values @ values.T).all()
    assert (el.Matrix(values, mod=7).to_numpy() == values % 7).all()
    for array in [numpy.array([[2**64 - 1]], "uint64"), numpy.array([[Fraction(1, 2), 2**70]], object)]:
        assert el.Matrix(array).to_numpy().tolist() == array.tolist()
    f = el.Poly("(x - 2*y + 1)^5")
    assert f.ring.from_terms(*f.to_numpy()) == f and f * numpy.int32(2) == numpy.int64(2) * f == 2 * f
    with pytest.raises(el.BadArgumentError, match="float"):
        el.Matrix(numpy.eye(2))
