"""Whether a substitution maps words without abelian squares to such words, by a criterion after Carpi.

Let M have as rows the Parikh vectors of the letters' images, and let those be independent. An abelian square in the
image of w has its three cuts in the images of letters x0, x1, x2 of w, behind prefixes p0, p1, p2 of them. Then

    ψ(p0) - 2 ψ(p1) + ψ(p2) = v M,

where v is the Parikh vector of w from x0 up to x1, less that from x1 up to x2. If v = δ0 x0 - 2 δ1 x1 + δ2 x2 with
each δ 0 or 1, then moving each cut to the start or the end of its letter gives an abelian square in w, or else the
square lies in the image of two letters. So it suffices to check the images of two letters, and that every integer
solution v has this form. Any other solution tells which words to try for a counterexample. The prefixes p0 and p1 are
proper and p2 is not empty, so that each cut has a letter. Costs O(L²) look-ups for L prefixes in all.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice, product
from typing import NamedTuple, TypeAlias

import numpy as np

from ..._errors import BadArgumentError, UnsupportedError
from ..._matrix import Matrix
from .._arguments import whole_number
from .._watch import Watch
from ._powers import LETTER_BYTES, AbelianPower, checked_alphabet, checked_word, first_power, parikh_vector

Vector: TypeAlias = tuple[int, ...]
# The letters in which three cuts lie, and the difference v that the word between them must have.
Suspect: TypeAlias = tuple[str, str, str, Vector]
# The letters that are searched for squares at once.
BATCH_LETTERS = 1 << 16
# A suspect in a set, or a prefix in a list, for each letter of the alphabets.
ENTRY_BYTES = 100


class Counterexample(NamedTuple):
    """A word without abelian squares, one of its images, and a square in that."""

    word: str
    image: str
    square: AbelianPower


def second_difference(first: Vector, middle: Vector, last: Vector) -> Vector:
    return tuple(a - 2 * b + c for a, b, c in zip(first, middle, last, strict=True))


class Substitution:
    """Gives each letter a word, or several. With one each it is a morphism.

    >>> g = Substitution({"a": "ab", "b": ["ac", "ca"], "c": "d"})
    >>> g("abc"), g("abc", choices=[0, 1, 0])
    ('abacd', 'abcad')
    """

    def __init__(self, images: Mapping[str, str | Iterable[str]]) -> None:
        if not isinstance(images, Mapping) or not images:
            raise BadArgumentError("a substitution is a dictionary from letters to words, or to lists of words")
        self.images = {letter: words_of(words) for letter, words in images.items()}
        if any(len(checked_word(letter, "a letter")) != 1 for letter in images):
            raise BadArgumentError("each key of a substitution must be one letter")
        self.alphabet = "".join(images)

    @staticmethod
    def cyclic(first: str | Iterable[str], alphabet: str = "abcd") -> Substitution:
        """From the images of the first letter. Those of each next one have every letter moved on by one.

        >>> Substitution.cyclic("aab", "abc")
        Substitution({'a': ('aab',), 'b': ('bbc',), 'c': ('cca',)})
        """
        words = words_of(first)
        checked_alphabet(alphabet, "".join(words))
        shifts = (str.maketrans(alphabet, alphabet[step:] + alphabet[:step]) for step in range(len(alphabet)))
        pairs = zip(alphabet, shifts, strict=True)
        return Substitution({letter: [word.translate(shift) for word in words] for letter, shift in pairs})

    def __repr__(self) -> str:
        return f"Substitution({self.images})"

    def __call__(self, word: str, choices: Iterable[int] | None = None) -> str:
        """The image that takes the chosen word at each position, and by default the first."""
        checked_alphabet(self.alphabet, word)
        picks = [0] * len(word) if choices is None else [whole_number(pick, "a choice", 0) for pick in choices]
        options = [self.images[letter] for letter in word]
        if len(picks) != len(word) or any(pick >= len(words) for pick, words in zip(picks, options, strict=True)):
            raise BadArgumentError("each letter of the word needs the position of one of its images")
        parts = [words[pick] for pick, words in zip(picks, options, strict=True)]
        Watch().reserve(4 * sum(map(len, parts)), "the image")
        return "".join(parts)

    def counterexample(self, search: int = 8) -> Counterexample | None:
        """A shortest word without abelian squares that has an image with one. None is a proof that there is none.

        The images of a letter must be anagrams of each other. If the criterion does not apply, and no word of up to
        `search` letters is a counterexample, the question stays open and an `UnsupportedError` says so.

        >>> Substitution({"a": "ab", "b": "cb", "c": "cd"}).counterexample()
        Counterexample(word='abc', image='abcbcd', square=AbelianPower(start=1, period=2))
        """
        search = whole_number(search, "the length of the search", 2)
        watch = Watch()
        target = "".join(sorted({letter for words in self.images.values() for word in words for letter in word}))
        for letter, words in self.images.items():
            if len({parikh_vector(word, target) for word in words}) > 1:
                raise UnsupportedError(f"the images of {letter!r} are not anagrams of each other")
        suspects: set[Suspect] | None = None
        level = [""]
        for length in range(1, search + 1):
            level = self._longer_words(level, watch)
            for word in level:
                for middle in range(length) if length > 2 else [0]:
                    is_suspect = suspects is None or self._cuts(word, middle) in suspects
                    if is_suspect and (found := self._try_images(word, middle, watch)):
                        return found
            if length == 2:
                suspects = self._suspects(target, watch)
            if not level or suspects == set():
                return None
        reason = "its Parikh vectors are dependent" if suspects is None else "Carpi's criterion fails"
        raise UnsupportedError(f"undecided: {reason}, and no word of up to {search} letters is a counterexample")

    def _longer_words(self, level: list[str], watch: Watch) -> list[str]:
        watch.reserve(LETTER_BYTES * len(self.alphabet) * len(level) * (len(level[0]) + 1), "the words to try")
        longer = []
        for word in (word + letter for word in level for letter in self.alphabet):
            watch.check()
            periods = range(1, len(word) // 2 + 1)
            if all(sorted(word[-period:]) != sorted(word[-2 * period : -period]) for period in periods):
                longer.append(word)
        return longer

    def _cuts(self, word: str, middle: int) -> Suspect:
        """For a square from the first letter to the last, which a shortest counterexample has."""
        difference = tuple(word.count(letter, 0, middle) - word.count(letter, middle, -1) for letter in self.alphabet)
        return word[0], word[middle], word[-1], difference

    def _try_images(self, word: str, middle: int, watch: Watch) -> Counterexample | None:
        # Only the images that are cut matter, since the others are anagrams.
        cut = {0, middle, len(word) - 1}
        options = [self.images[letter][: None if position in cut else 1] for position, letter in enumerate(word)]
        images = map("".join, product(*options))
        batch_size = math.ceil(BATCH_LETTERS / sum(len(words[0]) for words in options))
        while batch := list(islice(images, batch_size)):
            if found := first_power(batch, 2, 1, watch):
                return Counterexample(word, batch[found[0]], found[1])
        return None

    def _prefixes(self, target: str, ending: bool, watch: Watch) -> Iterator[tuple[str, Vector]]:
        """Each letter with the Parikh vectors of its images' proper prefixes, or with `ending` the nonempty ones."""
        total = sum(len(word) for words in self.images.values() for word in words)
        watch.reserve(ENTRY_BYTES * total * (len(target) + len(self.alphabet)), "the prefixes")
        for letter, words in self.images.items():
            seen = set()
            for word in words:
                for end in range(ending, len(word) + ending):
                    watch.check()
                    vector = tuple(word.count(other, 0, end) for other in target)
                    if vector not in seen:
                        seen.add(vector)
                        yield letter, vector

    def _suspects(self, target: str, watch: Watch) -> set[Suspect] | None:
        """The solutions that the criterion does not explain, or None if the Parikh vectors are dependent."""
        rows = np.array([parikh_vector(words[0], target) for words in self.images.values()], object)
        inverse = Matrix((rows @ rows.T).tolist()).adjugate()
        determinant = int(inverse.denominator)
        if determinant == 0:
            return None
        projection = rows.T @ np.array([[int(entry) for entry in row] for row in inverse.matrix], object)

        def split(ending: bool) -> Iterator[tuple[str, Vector, Vector]]:
            """Each prefix as coordinates for the rows and a rest orthogonal to them, both times the determinant."""
            for letter, vector in self._prefixes(target, ending, watch):
                scaled = np.array(vector, object) @ projection
                yield letter, tuple(scaled), tuple(determinant * np.array(vector, object) - scaled @ rows)

        # A vector is in the lattice of the rows if its coordinates are integers and it has no rest.
        prefixes = list(split(ending=False))
        classes: defaultdict[tuple[Vector, Vector], list[tuple[str, Vector]]] = defaultdict(list)
        for letter, scaled, rest in split(ending=True):
            classes[tuple(entry % determinant for entry in scaled), rest].append((letter, scaled))

        unit = {letter: tuple(int(letter == other) for other in self.alphabet) for letter in self.alphabet}
        zero = (0,) * len(self.alphabet)
        suspects: set[Suspect] = set()
        for x0, p0, rest0 in prefixes:
            watch.reserve(ENTRY_BYTES * len(suspects) * len(self.alphabet), "the solutions")
            for x1, p1, rest1 in prefixes:
                watch.check()
                residues = tuple([(2 * b - a) % determinant for a, b in zip(p0, p1, strict=True)])
                rest2 = tuple([2 * b - a for a, b in zip(rest0, rest1, strict=True)])
                for x2, p2 in classes.get((residues, rest2), ()):
                    v = tuple(entry // determinant for entry in second_difference(p0, p1, p2))
                    moves = product((zero, unit[x0]), (zero, unit[x1]), (zero, unit[x2]))
                    if all(second_difference(*move) != v for move in moves):
                        suspects.add((x0, x1, x2, v))
        return suspects


def words_of(images: str | Iterable[str]) -> tuple[str, ...]:
    listed = images if isinstance(images, Iterable) and not isinstance(images, str) else [images]
    words = tuple(checked_word(word, "an image") for word in listed)
    if not words or not all(words):
        raise BadArgumentError("each letter needs an image, and no image may be empty")
    return words


def sigma109() -> Substitution:
    """Keränen's substitution over four letters, with twelve images of length 109 for each.

    >>> parikh_vector(sigma109()("a"), "abcd")
    (21, 31, 29, 28)
    """
    prefix = "abcacdcbcdcadcdb"
    middle = "badacdadbdcdbdabdbcbabcbdcb"
    suffix = "bdcdadcdbcbabcbdcbcacdcacbadabcbdcbcadbabcbabdbcdbdadbdcbca"
    mutations = product(["abcd", "abdc", "adbc", "dabc"], ["acd", "adc", "cad"])
    return Substitution.cyclic([prefix + four + middle + three + suffix for four, three in mutations])
