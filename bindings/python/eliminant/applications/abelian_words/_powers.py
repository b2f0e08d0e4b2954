"""Finding abelian powers in given words.

With a random weight for each letter, anagrams have equal sums, and the sum of a factor is a difference of two prefix
sums. Each match is confirmed by counting letters, so the answer is exact. Costs O(n²) word operations for length n.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._errors import BadArgumentError
from .._arguments import whole_number
from .._watch import Watch

# The code, the weight, the sums and their temporaries for one letter of a word.
LETTER_BYTES = 64


class AbelianPower(NamedTuple):
    """Where the first of the blocks starts, from 0, and the length of each."""

    start: int
    period: int


def checked_word(word: Any, name: str = "a word") -> str:
    if not isinstance(word, str):
        raise BadArgumentError(f"{name} must be a text, not a {type(word).__name__}")
    return word


def checked_alphabet(alphabet: str, word: str = "") -> str:
    if not checked_word(alphabet, "an alphabet") or len(set(alphabet)) < len(alphabet):
        raise BadArgumentError("an alphabet must have a letter, and each only once")
    if foreign := set(checked_word(word)) - set(alphabet):
        raise BadArgumentError(f"the letter {min(foreign)!r} is not in the alphabet {alphabet[:60]!r}")
    return alphabet


def first_power(words: Sequence[str], power: int, shortest: int, watch: Watch) -> tuple[int, AbelianPower] | None:
    """A power of the least period in words of one length, with the position of its word."""
    length = len(words[0])
    if length < power * shortest:
        return None
    watch.reserve(LETTER_BYTES * length * len(words), "the sums of prefixes")
    codes = np.frombuffer("".join(words).encode("utf-32-le", "surrogatepass"), "<u4")
    letters, indices = np.unique(codes, return_inverse=True)
    weights = np.random.default_rng(0).integers(1 << 64, size=len(letters), dtype=np.uint64)
    sums = np.zeros((len(words), length + 1), np.uint64)
    np.cumsum(weights[indices].reshape(len(words), length), axis=1, out=sums[:, 1:])
    for period in range(shortest, length // power + 1):
        watch.check()
        blocks = sums[:, period:] - sums[:, :-period]
        is_repeated = blocks[:, period:] == blocks[:, :-period]
        starts = length + 1 - power * period
        matches = is_repeated[:, :starts]
        for offset in range(period, (power - 1) * period, period):
            matches = matches & is_repeated[:, offset : offset + starts]
        if not matches.any():
            continue
        for row, start in zip(*np.nonzero(matches), strict=True):
            cuts = range(start, start + power * period, period)
            first, *others = (Counter(words[row][cut : cut + period]) for cut in cuts)
            if all(other == first for other in others):
                return int(row), AbelianPower(int(start), period)
    return None


def find_abelian_power(word: str, power: int = 2, *, shortest: int = 1) -> AbelianPower | None:
    """The leftmost of the shortest runs of `power` anagrams, or None. Blocks have at least `shortest` letters.

    >>> find_abelian_power("aabbaab", 3, shortest=2)
    AbelianPower(start=1, period=2)
    """
    power = whole_number(power, "the power", 2)
    shortest = whole_number(shortest, "the shortest period", 1)
    found = first_power([checked_word(word)], power, shortest, Watch())
    return found[1] if found else None


def is_abelian_square_free(word: str) -> bool:
    """Whether no factor is followed by an anagram of itself.

    >>> is_abelian_square_free("abcacb")
    False
    """
    return find_abelian_power(word) is None


def parikh_vector(word: str, alphabet: str) -> tuple[int, ...]:
    """How often each letter occurs.

    >>> parikh_vector("abacaba", "abcd")
    (4, 2, 1, 0)
    """
    return tuple(word.count(letter) for letter in checked_alphabet(alphabet, word))
