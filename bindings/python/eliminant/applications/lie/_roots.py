"""Root data: Cartan matrices, lattices, and the roots in the order of their heights.

The roots are the orbit of the simple ones under the simple reflections, which costs O(N·n) steps for N roots of rank n.
"""

from __future__ import annotations

import operator
import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TypeAlias

import eliminant as el

Vector: TypeAlias = tuple[int, ...]
# The number of a simple root or its negative, or the coefficients of any root.
RootLike: TypeAlias = int | Sequence[int]

MAX_DIMENSION = 100
RANKS = {"A": (1, None), "B": (2, None), "C": (2, None), "D": (3, None), "E": (6, 8), "F": (4, 4), "G": (2, 2)}
# A squared length that stays an integer across a double or a triple bond.
FIRST_NORM = 6


def dot(a: Iterable[int], b: Iterable[int]) -> int:
    return sum(map(operator.mul, a, b))


def integers(values: Iterable[int], what: str, length: int | None = None) -> Vector:
    try:
        vector = tuple(map(operator.index, values))
    except TypeError:
        raise el.BadArgumentError(f"{what} must be a list of integers, not {values!r}") from None
    if length is not None and len(vector) != length:
        raise el.BadArgumentError(f"{what} must have {length} entries, but has {len(vector)}")
    return vector


def identity(size: int) -> list[Vector]:
    return [tuple(int(i == j) for j in range(size)) for i in range(size)]


def invariant_factors(relations: Sequence[Sequence[int]]) -> Vector:
    """Those of the finite abelian group whose relations are these rows."""
    smith = el.smith([list(row) for row in relations])
    return tuple(factor for i in range(len(relations[0])) if (factor := int(smith[i, i])) != 1)


def bonds(letter: str, rank: int) -> list[tuple[int, int, int]]:
    """The bonds (longer root, shorter root, multiplicity) of a Dynkin diagram, in Bourbaki's numbering."""
    chain = [(i, i + 1, 1) for i in range(1, rank)]
    return {
        "A": chain,
        "B": [*chain[:-1], (rank - 1, rank, 2)],
        "C": [*chain[:-1], (rank, rank - 1, 2)],
        "D": [*chain[:-1], (rank - 2, rank, 1)],
        "E": [(1, 3, 1), (2, 4, 1), *chain[2:]],
        "F": [(1, 2, 1), (2, 3, 2), (3, 4, 1)],
        "G": [(2, 1, 3)],
    }[letter]


def parse_type(name: str) -> tuple[list[Vector], int]:
    """The Cartan matrix, and the dimension of the central torus."""
    factor = r"([A-GT])_?(\d{1,9})"
    if not isinstance(name, str) or not re.fullmatch(rf"\s*{factor}([\sx×+*]*{factor})*\s*", name):
        raise el.BadArgumentError(f"{name!r} is not a Cartan type such as 'E8', or a product such as 'A2 B3 T1'")
    factors = [(letter, int(rank)) for letter, rank in re.findall(factor, name)]
    check_dimension(sum(rank for _, rank in factors))
    central = sum(rank for letter, rank in factors if letter == "T")
    factors = [(letter, rank) for letter, rank in factors if letter != "T"]
    cartan = [[2 * entry for entry in row] for row in identity(sum(rank for _, rank in factors))]
    before = 0
    for letter, rank in factors:
        least, greatest = RANKS[letter]
        if not least <= rank <= (greatest or rank):
            raise el.BadArgumentError(f"there is no root system of type {letter}{rank}")
        for longer, shorter, multiplicity in bonds(letter, rank):
            cartan[before + longer - 1][before + shorter - 1] = -multiplicity
            cartan[before + shorter - 1][before + longer - 1] = -1
        before += rank
    return list(map(tuple, cartan)), central


def check_dimension(dimension: int) -> None:
    if dimension > MAX_DIMENSION:
        raise el.LimitError(f"the torus has dimension {dimension}; the limit is {MAX_DIMENSION}")


def lattices(cartan: list[Vector], isogeny: str | Iterable[Sequence[int]]) -> tuple[list[Vector], list[Vector]]:
    """The simple roots and coroots of a semisimple datum."""
    rank = len(cartan)
    if isinstance(isogeny, str) and isogeny not in ("simply connected", "adjoint"):
        raise el.BadArgumentError(f"the isogeny is 'simply connected', 'adjoint' or a list of weights, not {isogeny!r}")
    if isinstance(isogeny, str) or not rank:
        if isogeny == "adjoint":
            return identity(rank), list(zip(*cartan, strict=True))
        return cartan, identity(rank)
    weights = [integers(weight, "a weight", rank) for weight in isogeny]
    basis = [tuple(map(int, row)) for row in el.hermite(list(map(list, cartan + weights))).tolist()[:rank]]
    inverse = el.Matrix(list(map(list, basis))).inverse()
    scaled = (el.Matrix(list(map(list, cartan))) @ inverse.matrix).tolist()
    roots = [tuple(int(entry) // int(inverse.denominator) for entry in row) for row in scaled]
    return roots, list(zip(*basis, strict=True))


class RootDatum:
    """The root datum of a split reductive group: its roots in the lattice X, and its coroots in the dual lattice Y.

    name: a Cartan type such as "E8", or a product such as "A2 B3 T1", where T is a central torus.
    isogeny: "simply connected", "adjoint", or the weights that generate X together with the roots. A weight is given by
    its coefficients in the fundamental weights.

    A root is the tuple of its coefficients in the simple roots, which are numbered from 1 as by Bourbaki. Where a root
    is asked for, k stands for the k-th positive root, and -k for its negative.

    >>> datum = el.applications.lie.RootDatum("G2")
    >>> datum.positive_roots
    ((1, 0), (0, 1), (1, 1), (2, 1), (3, 1), (3, 2))
    >>> datum.degrees
    (2, 6)
    """

    # The simple roots and coroots in dual bases of X and Y, which have this dimension.
    simple_roots: tuple[Vector, ...]
    simple_coroots: tuple[Vector, ...]
    dimension: int
    # The entry in row i and column j is the value of the i-th simple root on the j-th simple coroot.
    cartan_matrix: tuple[Vector, ...]
    rank: int
    # By height, and then in descending lexicographic order. So the simple roots come first.
    positive_roots: tuple[Vector, ...]

    def __init__(self, name: str, isogeny: str | Iterable[Sequence[int]] = "simply connected") -> None:
        cartan, central = parse_type(name)
        roots, coroots = ([row + (0,) * central for row in rows] for rows in lattices(cartan, isogeny))
        self._build(roots, coroots, len(cartan) + central)

    @classmethod
    def from_roots(cls, roots: Sequence[Sequence[int]], coroots: Sequence[Sequence[int]]) -> RootDatum:
        """The datum with these simple roots and coroots, in dual bases of X and Y. This is that of GL(3):

        >>> rows = [[1, -1, 0], [0, 1, -1]]
        >>> el.applications.lie.RootDatum.from_roots(rows, rows).cartan_matrix
        ((2, -1), (-1, 2))
        """
        if len(roots) != len(coroots) or len(roots) == 0:
            raise el.BadArgumentError("give at least one simple root, and as many coroots")
        dimension = len(integers(roots[0], "a root"))
        check_dimension(max(dimension, len(roots)))
        datum = cls.__new__(cls)
        simple_roots = [integers(root, "a root", dimension) for root in roots]
        datum._build(simple_roots, [integers(coroot, "a coroot", dimension) for coroot in coroots], dimension)
        return datum

    def _build(self, roots: Sequence[Vector], coroots: Sequence[Vector], dimension: int) -> None:
        self.simple_roots = tuple(roots)
        self.simple_coroots = tuple(coroots)
        self.dimension = dimension
        self.rank = len(roots)
        cartan = self.cartan_matrix = tuple(tuple(dot(root, coroot) for coroot in coroots) for root in roots)
        for i, row in enumerate(cartan):
            for j, entry in enumerate(row):
                if entry != 2 if i == j else entry > 0 or (entry == 0) != (cartan[j][i] == 0):
                    raise el.BadArgumentError(f"root {i + 1} on coroot {j + 1} is {entry}, as in no Cartan matrix")
        # For each positive root: a simple reflection that lowers it, the root that this gives, and its own values on
        # the simple coroots. A simple root has its own reflection, and itself.
        self._descents = {root: (i, root, cartan[i]) for i, root in enumerate(identity(self.rank))}
        found = list(self._descents)
        for root in found:
            values = self._descents[root][2]
            for i, value in enumerate(values):
                if value < 0 and (higher := (*root[:i], root[i] - value, *root[i + 1 :])) not in self._descents:
                    reflected = tuple(a - value * b for a, b in zip(values, cartan[i], strict=True))
                    self._descents[higher] = (i, root, reflected)
                    found.append(higher)
            # B(n) has n^2 positive roots, and E8 has 15 for each simple one.
            if len(found) > self.rank * max(self.rank, 15):
                raise el.BadArgumentError("the Cartan matrix is not of finite type")
        self.positive_roots = tuple(sorted(found, key=lambda root: (-sum(root), root), reverse=True))
        # Inside the package a root is its place here.
        self._roots = self.positive_roots + tuple(tuple(-c for c in root) for root in self.positive_roots)
        self._places = {root: place for place, root in enumerate(self._roots)}

    def _place(self, root: RootLike) -> int:
        count = len(self.positive_roots)
        if hasattr(root, "__index__") and not isinstance(root, Iterable):
            number = operator.index(root)
            if not 1 <= abs(number) <= count:
                raise el.BadArgumentError(f"there is no root {number}: the positive ones are numbered 1 to {count}")
            return number - 1 if number > 0 else count - number - 1
        if (place := self._places.get(integers(root, "a root", self.rank))) is None:
            raise el.BadArgumentError(f"{root!r} is not a root")
        return place

    def _letters(self, word: Iterable[int]) -> list[int]:
        """A word in the simple reflections, counted from 0."""
        letters = integers(word, "a word")
        if faulty := [letter for letter in letters if not 1 <= letter <= self.rank]:
            raise el.BadArgumentError(f"there is no simple reflection {faulty[0]}: the rank is {self.rank}")
        return [letter - 1 for letter in letters]

    def _negative(self, place: int) -> int:
        return (place + len(self.positive_roots)) % len(self._roots)

    @cached_property
    def _reflections(self) -> list[list[int]]:
        """The permutation of the roots by each simple reflection."""
        permutations = []
        for i in range(self.rank):
            images = []
            for place, root in enumerate(self.positive_roots):
                value = self._descents[root][2][i]
                images.append(self._places[(*root[:i], root[i] - value, *root[i + 1 :])] if value else place)
            permutations.append(images + list(map(self._negative, images)))
        return permutations

    @cached_property
    def _norms(self) -> list[int]:
        """The squared length of each root, up to a factor on each component."""
        cartan = self.cartan_matrix
        simple: dict[int, int] = {}
        for first in range(self.rank):
            waiting = [(first, FIRST_NORM)]
            for i, norm in waiting:
                if i not in simple:
                    simple[i] = norm
                    waiting += [(j, norm * cartan[j][i] // entry) for j, entry in enumerate(cartan[i]) if entry < 0]
        norms = [simple[i] for i in range(self.rank)]
        for root in self.positive_roots[self.rank :]:
            norms.append(norms[self._places[self._descents[root][1]]])
        return norms * 2

    @cached_property
    def _characters(self) -> list[Vector]:
        """Each root in X."""
        columns = list(zip(*self.simple_roots, strict=True))
        return [tuple(dot(root, column) for column in columns) for root in self._roots]

    @cached_property
    def _cocharacters(self) -> list[Vector]:
        """Each coroot in Y."""
        columns = list(zip(*self.simple_coroots, strict=True))
        norms = self._norms
        coroots = ([c * norms[i] // norms[place] for i, c in enumerate(root)] for place, root in enumerate(self._roots))
        return [tuple(dot(coroot, column) for column in columns) for coroot in coroots]

    def _reflected(self, character: Vector, letters: Iterable[int]) -> Vector:
        """A vector of X after these simple reflections, the first one first."""
        for i in letters:
            if value := dot(character, self.simple_coroots[i]):
                character = tuple(a - value * b for a, b in zip(character, self.simple_roots[i], strict=True))
        return character

    def root(self, root: RootLike) -> Vector:
        """A root as a vector of X."""
        return self._characters[self._place(root)]

    def coroot(self, root: RootLike) -> Vector:
        """The coroot of a root, as a vector of Y."""
        return self._cocharacters[self._place(root)]

    def dual(self) -> RootDatum:
        """The datum of the Langlands dual group: roots and coroots change places."""
        datum = RootDatum.__new__(RootDatum)
        datum._build(self.simple_coroots, self.simple_roots, self.dimension)
        return datum

    @cached_property
    def degrees(self) -> Vector:
        """Those of the basic invariants of the Weyl group, whose order is their product; 1 for a central dimension."""
        # The exponents are the partition that is dual to the numbers of roots of each height.
        heights = list(map(sum, self.positive_roots))
        counts = [heights.count(height) for height in set(heights)]
        return tuple(1 + sum(count > i for count in counts) for i in reversed(range(self.dimension)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RootDatum) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[object, ...]:
        return self.simple_roots, self.simple_coroots, self.dimension

    def __repr__(self) -> str:
        return f"<root datum of rank {self.rank} and dimension {self.dimension}, with {len(self._roots)} roots>"
