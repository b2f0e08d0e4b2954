"""The tree of all ways to extend a word, one letter at a time, without an abelian power.

A word is a column of prefix sums. The letters' weights are the powers of a base so large that equal sums of equally
long factors mean anagrams, exactly. A new letter can only complete a power that ends in it, which takes O(n) operations
for length n. The tree is walked depth first in blocks of words, so its width costs time and no memory. Letters that a
word does not have yet are interchangeable, and only the first of them is tried.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._errors import BadArgumentError
from .._arguments import whole_number
from .._watch import Watch
from ._powers import checked_alphabet, checked_word, first_power

# Whether the even and the odd steps add their letter on the right.
SIDES = {"both": (True, False), "right": (True, True), "left": (False, False)}
# The sums that NumPy takes at once. They should fit the cache; a search for one word wants fewer, to get deep soon.
COUNTING_BLOCK = 1 << 19
SEEKING_BLOCK = 1 << 15
# A length with its count in a dictionary.
ENTRY_BYTES = 100
# What Python holds for an integer beside its digits, with the pointer to it.
INTEGER_BYTES = 40


class Block(NamedTuple):
    """Words of one length: a column of prefix sums for each, and the number of its different letters."""

    sums: NDArray[Any]
    used: NDArray[Any]


class Tree:
    """The extensions of one word up to a length."""

    def __init__(self, word: str, alphabet: str, length: int, sides: str, power: int, shortest: int) -> None:
        self.word = checked_word(word)
        self.letters = list(dict.fromkeys(word + checked_alphabet(alphabet, word)))
        self.length = whole_number(length, "the length of the extensions", len(word))
        self.power = whole_number(power, "the power", 2)
        self.shortest = whole_number(shortest, "the shortest period", 1)
        if not isinstance(sides, str) or sides not in SIDES:
            raise BadArgumentError(f"the sides must be one of: {', '.join(SIDES)}")
        self.sides = SIDES[sides]
        self.watch = Watch()

        # Two blocks differ in the count of a letter by less than the base. Without aa, a letter fills half at most.
        longest = max(self.length // self.power, 1)
        base = 1 + ((longest + 1) // 2 if (self.power, self.shortest) == (2, 1) else longest)
        # They are equally long, so one letter needs no weight. Their sums differ by less than `span`, so may wrap.
        bits = (len(self.letters) - 1) * base.bit_length()
        self.watch.reserve(len(self.letters) * bits // 8, "the weights of the letters")
        span = base ** (len(self.letters) - 1)
        dtype = np.min_scalar_type(span - 1)
        self.weights = np.array([0, *(base**place for place in range(len(self.letters) - 1))], dtype)
        self.sum_bytes = INTEGER_BYTES + bits // 8 if dtype.hasobject else dtype.itemsize
        self.watch.reserve(self.sum_bytes * self.length, "one word of that length")

    def root(self) -> list[Block]:
        if first_power([self.word], self.power, self.shortest, self.watch):
            return []
        sums = np.zeros((len(self.word) + 1, 1), self.weights.dtype)
        position = {letter: index for index, letter in enumerate(self.letters)}
        sums[1:, 0] = np.cumsum(self.weights[[position[letter] for letter in self.word]], dtype=sums.dtype)
        return [Block(sums, np.array([len(set(self.word))]))]

    def allowed(self, sums: NDArray[Any], weights: NDArray[Any]) -> NDArray[Any]:
        """For each letter and word, whether the letter may follow. The sums start at the end that grows."""
        count = len(sums) // self.power - self.shortest + 1
        if count <= 0:
            return np.ones((len(weights), sums.shape[1]), bool)

        def cut(blocks: int) -> NDArray[Any]:
            """For each period, the sum that lies so many blocks behind the new letter."""
            return sums[blocks * self.shortest - 1 :: blocks][:count]

        block = cut(1) - cut(2)
        # The weight that would make the last block equal to the one before it.
        completing = block + cut(1)
        completing -= sums[0]
        others = [cut(blocks) - cut(blocks + 1) == block for blocks in range(2, self.power)]
        is_open = np.logical_and.reduce(others) if others else None
        matches = (completing == weight for weight in weights)
        return np.array([~(match if is_open is None else match & is_open).any(axis=0) for match in matches])

    def children(self, block: Block) -> Block:
        sums, used = block
        is_right = self.sides[(len(sums) - 1 - len(self.word)) % 2]
        # Seen from the left end, each letter lowers the sum.
        weights = self.weights if is_right else -self.weights
        allowed = self.allowed(sums[::-1] if is_right else sums, weights)
        allowed &= np.arange(len(weights))[:, None] <= used
        parents, letters = np.nonzero(allowed.T)
        grown = np.empty((len(sums) + 1, len(parents)), sums.dtype)
        # The indices are in range, and this mode spares a copy.
        sums.take(parents, axis=1, out=grown[:-1] if is_right else grown[1:], mode="wrap")
        end = -1 if is_right else 0
        grown[end] = sums[end, parents] + weights[letters]
        return Block(grown, np.maximum(used[parents], letters + 1))

    def walk(self, block_size: int) -> Iterator[Block]:
        """Every word of the tree once, up to the names of new letters."""
        stack = self.root()
        held = sum(block.sums.size for block in stack)
        while stack:
            self.watch.check()
            block = stack.pop()
            yield block
            if len(block.sums) <= self.length:
                self.watch.reserve(self.sum_bytes * (held + 2 * len(self.letters) * block.sums.size), "pending words")
                sums, used = self.children(block)
                held += sums.size
                if len(used):
                    width = math.ceil(len(used) / math.ceil(sums.size / block_size))
                    parts = [slice(start, start + width) for start in range(0, len(used), width)]
                    stack += [Block(np.ascontiguousarray(sums[:, part]), used[part]) for part in reversed(parts)]
            held -= block.sums.size


def count_extensions(
    word: str, alphabet: str, length: int, *, sides: str = "both", power: int = 2, shortest: int = 1
) -> dict[int, int]:
    """For each length from the word's own to `length`, the number of its extensions without an abelian power.

    Letters are added on the "right", on the "left", or on "both" sides in turn, the right first. A count of zero with
    both sides proves that the word is unfavourable: it lies in the middle of no long free word.

    >>> count_extensions("abcdacbabdabacdacbcdad", "abcd", 26)
    {22: 1, 23: 2, 24: 2, 25: 5, 26: 14}
    """
    tree = Tree(word, alphabet, length, sides, power, shortest)
    tree.watch.reserve(ENTRY_BYTES * (tree.length - len(word)), "a count for each length")
    counts = dict.fromkeys(range(len(word), tree.length + 1), 0)
    known = len(set(word))
    for sums, used in tree.walk(COUNTING_BLOCK):
        for new, count in enumerate(np.bincount(used - known).tolist()):
            counts[len(sums) - 1] += count * math.perm(len(alphabet) - known, new)
    return counts


def count_words(alphabet: str, length: int, *, power: int = 2, shortest: int = 1) -> dict[int, int]:
    """For each length up to `length`, the number of words without an abelian power.

    >>> count_words("abcd", 8)[8]
    3576
    """
    return count_extensions("", alphabet, length, sides="right", power=power, shortest=shortest)


def extend(
    word: str, alphabet: str, length: int, *, sides: str = "both", power: int = 2, shortest: int = 1
) -> str | None:
    """One of the words of this length that `count_extensions` counts, or None if there is none.

    >>> extend("", "abc", 7, sides="right"), extend("", "abc", 8)
    ('abacaba', None)
    """
    tree = Tree(word, alphabet, length, sides, power, shortest)
    for sums, _ in tree.walk(SEEKING_BLOCK):
        if len(sums) > tree.length:
            letter_of = dict(zip(tree.weights.tolist(), tree.letters, strict=True))
            return "".join(letter_of[weight] for weight in np.diff(sums[:, 0]).tolist())
    return None
