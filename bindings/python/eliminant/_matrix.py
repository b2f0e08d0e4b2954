"""Matrices of polynomials or of numbers."""

from __future__ import annotations

import operator
from array import array
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, Unpack

from . import _constants, _latex, _native
from ._classes import MatrixMethods
from ._errors import BadArgumentError, Error
from ._poly import Poly, in_one_ring
from ._ring import Ring
from ._scope import Scope, gather
from ._terms import from_limbs, to_limbs, zeros

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ._options import RingKeywords
    from ._types import MatrixLike, Number


def exact_array(values: list[Any]) -> NDArray[Any]:
    """Of 64-bit integers if the values are such, and else of the objects themselves."""
    import numpy

    if all(isinstance(value, int) and -(2**63) <= value < 2**63 for value in values):
        return numpy.array(values, numpy.int64)
    objects = numpy.empty(len(values), object)
    objects[:] = values
    return objects


class Matrix(MatrixMethods, kind=_constants.MATRIX):
    """An immutable matrix: from a list of rows, a text, or a matrix of NumPy, SymPy or python-flint.

    A flat list is one column. The keywords are those of `Ring`, or a whole `ring`; by default it is the one that holds
    the entries. `@` is the product, and `*` that by a scalar.

    >>> x, y = el.Ring("x, y").gens
    >>> A = el.Matrix([[x, 1], [y, 2]])
    >>> A.det(), A[1, 0], A.shape
    (2*x - y, y, (2, 2))
    >>> A @ A - 2 * A
    Matrix([[x^2 - 2*x + y, x], [x*y, y]])
    """

    __slots__ = ()
    # NumPy then leaves its operators to ours.
    __array_ufunc__ = None

    def __new__(cls, entries: MatrixLike, **keywords: Unpack[RingKeywords]) -> Matrix:
        matrix: Matrix = gather(keywords, ("matrix", entries))[0]
        return matrix

    @staticmethod
    def _from_entries(ring: Ring, shape: tuple[int, int], entries: list[Any]) -> Matrix:
        """From integers, which stay plain numbers, or from polynomials of the ring."""
        function = "matrix_new"
        values: list[Any] = [entries]
        if set(map(type, entries)) <= {int}:
            function = "matrix_from_limbs"
            values = [*(one or zeros(1) for one in to_limbs(entries)), len(entries)]
        matrix: Matrix = _native.call(function, None, ring, ring, *shape, *values)
        return matrix

    @staticmethod
    def _from_rows(scope: Scope, rows: list[Any]) -> Matrix:
        lengths = {len(row) if isinstance(row, list) else -1 for row in rows}
        if len(lengths) > 1:
            raise BadArgumentError("the rows of a matrix must be lists of one length")
        entries = [entry for row in rows for entry in row]
        entries = entries if set(map(type, entries)) <= {int} else scope.polys(entries)
        return Matrix._from_entries(scope.ring, (len(rows), max(lengths, default=0)), entries)

    @staticmethod
    def _from_numpy(values: NDArray[Any]) -> Matrix:
        ring = Ring(over="Z")
        rows, columns = values.shape
        if values.dtype == "uint64" or not values.size:
            return Matrix._from_entries(ring, (rows, columns), values.ravel().tolist())
        words = values.astype("int64", order="C")
        matrix: Matrix = _native.call("matrix_from_words", None, ring, ring, rows, columns, words, words.size)
        return matrix

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return _native.call("matrix_rows", None, None, self), _native.call("matrix_columns", None, None, self)

    @property
    def T(self) -> Matrix:
        """The transpose."""
        return self.transpose()

    def __len__(self) -> int:
        return self.shape[0]

    def __getitem__(self, place: Any) -> Any:
        """An entry, or a row as a list; with a slice, a matrix."""
        if not isinstance(place, tuple):
            return self[place, :] if isinstance(place, slice) else self[place, :].tolist()[0]
        chosen = [range(size)[index] for size, index in zip(self.shape, place, strict=True)]
        ring = self.ring
        if not any(isinstance(indices, range) for indices in chosen):
            return _native.call("matrix_entry", None, ring, self, *chosen)
        rows, columns = (indices if isinstance(indices, range) else [indices] for indices in chosen)
        entries = [_native.call("matrix_entry", None, ring, self, row, column) for row in rows for column in columns]
        return Matrix._from_entries(ring, (len(rows), len(columns)), entries)

    def __iter__(self) -> Iterator[list[Poly]]:
        ring = self.ring
        rows, columns = map(range, self.shape)
        return ([_native.call("matrix_entry", None, ring, self, row, column) for column in columns] for row in rows)

    def tolist(self) -> list[list[Poly]]:
        """The rows."""
        return list(self)

    def _entries(self) -> list[Poly]:
        return [entry for row in self for entry in row]

    def _numbers(self) -> list[Any]:
        """The entries row by row: integers if all are such, and else fractions or, failing that, polynomials."""
        count = self.shape[0] * self.shape[1]
        try:
            limbs: array[int] = zeros(_native.call("matrix_limbs", None, None, self, None, None, 0, 0), "Q")
        except Error:
            entries = self._entries()
            fractions = [entry._number() for entry in entries]
            return entries if None in fractions else fractions
        sizes = zeros(count)
        _native.call("matrix_limbs", None, None, self, sizes, limbs, count, len(limbs))
        return from_limbs(sizes[:count], limbs)

    def _with(self, other: Any, combine: Callable[[Poly, Poly], Poly]) -> Matrix:
        if not isinstance(other, Matrix):
            return NotImplemented  # type: ignore[no-any-return]
        if self.shape != other.shape:
            raise BadArgumentError(f"matrices of the shapes {self.shape} and {other.shape} cannot be added")
        return self._like(list(map(combine, self._entries(), other._entries())))

    def _like(self, entries: list[Poly]) -> Matrix:
        polys, ring, _ = gather({}, ("polys", entries)) if entries else ([], self.ring, None)
        return Matrix._from_entries(ring, self.shape, polys)

    def _scaled(self, scalar: Any, combine: Callable[[Poly, Any], Poly]) -> Matrix:
        if in_one_ring(self.ring(0), scalar) is None:
            return NotImplemented  # type: ignore[no-any-return]
        return self._like([combine(entry, scalar) for entry in self._entries()])

    def __add__(self, other: Matrix) -> Matrix:
        return self._with(other, operator.add)

    def __sub__(self, other: Matrix) -> Matrix:
        return self._with(other, operator.sub)

    def __neg__(self) -> Matrix:
        return self * -1

    def __mul__(self, scalar: Poly | Number) -> Matrix:
        return self._scaled(scalar, operator.mul)

    def __rmul__(self, scalar: Poly | Number) -> Matrix:
        return self._scaled(scalar, operator.mul)

    def __truediv__(self, scalar: Poly | Number) -> Matrix:
        return self._scaled(scalar, operator.truediv)

    def __matmul__(self, other: MatrixLike) -> Matrix:
        return self.mul(other)

    def __rmatmul__(self, other: MatrixLike) -> Matrix:
        return Matrix(other).mul(self)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix):
            return NotImplemented
        return self.shape == other.shape and self.nonzero_entries() == other.nonzero_entries()

    def __hash__(self) -> int:
        return hash((self.shape, *self.nonzero_entries()))

    def __repr__(self) -> str:
        return f"Matrix({self})"

    def to_numpy(self) -> NDArray[Any]:
        """An array of 64-bit integers if the entries fit, and else one of integers, fractions or polynomials.

        >>> el.hermite([[2, 4], [3, 5]]).to_numpy().tolist()
        [[1, 1], [0, 2]]
        """
        return exact_array(self._numbers()).reshape(self.shape)

    def to_sympy(self) -> Any:
        """The matrix of SymPy."""
        from ._sympy_terms import matrix_to_sympy

        return matrix_to_sympy(self)

    def to_flint(self) -> Any:
        """The matrix of python-flint, for numbers of Z, Q or Z/n."""
        from ._flint import matrix_to_flint

        return matrix_to_flint(self)

    def latex(self) -> str:
        """The formula that a notebook shows."""
        return _latex.table(self, "c" * self.shape[1], ("[", "]"))

    def _repr_latex_(self) -> str | None:
        is_short = self.shape[0] * self.shape[1] <= _latex.MAX_TERMS and _latex.is_short(self._entries())
        return f"${self.latex()}$" if is_short else None
