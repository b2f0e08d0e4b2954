"""Keränen's counts and substitutions, and agreement with the definition."""

import random
from collections import Counter
from itertools import product

import pytest

import eliminant as el
from eliminant.applications import abelian_words as aw

# The images of the letter a under Keränen's two earlier morphisms.
G85 = "abcacdcbcdcadcdbdabacabadbabcbdbcbacbcdcacbabdabacadcbcdcacdbcbacbcdcacdcbdcdadbdcbca"
G98 = "abcacdcbcdcadbdcbdbabcbdcacbabdbabcabdadcdadbdcbdbabdbcbacbcdbabdcdbdcacdbcbacbcdcacdcbdcdadbdcbca"


def by_definition(word, power=2, shortest=1):
    for period in range(shortest, len(word) // power + 1):
        for start in range(len(word) - power * period + 1):
            blocks = [sorted(word[cut : cut + period]) for cut in range(start, start + power * period, period)]
            if blocks == blocks[:1] * power:
                return start, period
    return None


def test_finding_powers():
    chance = random.Random(1)
    for _ in range(400):
        word = "".join(chance.choices(chance.choice(["ab", "abc", "aβ𝄞\0e"]), k=chance.randrange(20)))
        power, shortest = chance.randint(2, 4), chance.randint(1, 3)
        assert aw.find_abelian_power(word, power, shortest=shortest) == by_definition(word, power, shortest)


def test_counts_over_four_letters():
    assert list(aw.count_words("abcd", 8).values()) == [1, 4, 12, 36, 96, 264, 648, 1584, 3576]


def test_the_unfavourable_factor():
    counts = [1, 2, 2, 5, 14, 23, 14, 26, 10, 16, 8, 9, 9, 16, 16, 27, 27, 54, 54, 68, 136, 194, 291, 444, 296, 450]
    counts += [225, 331, 331, 474, 948]
    assert aw.count_extensions("abcdacbabdabacdacbcdad", "abcd", 52) == dict(enumerate(counts, 22))


@pytest.mark.parametrize("sides", ["both", "left", "right"])
@pytest.mark.parametrize(("power", "shortest"), [(2, 1), (2, 2), (3, 1), (3, 2), (4, 1)])
@pytest.mark.parametrize(("word", "alphabet"), [("", "a"), ("", "abc"), ("cb", "abcd"), ("aabbab", "ab")])
def test_extensions_by_definition(word, alphabet, sides, power, shortest):
    steps = 12 // max(len(alphabet), 2) + 1
    level = [word] if by_definition(word, power, shortest) is None else []
    counts = {len(word): len(level)}
    for step in range(steps):
        is_right = sides == "right" or (sides == "both" and step % 2 == 0)
        longer = (old + letter if is_right else letter + old for old in level for letter in alphabet)
        level = [new for new in longer if by_definition(new, power, shortest) is None]
        counts[len(word) + step + 1] = len(level)
    keywords = {"sides": sides, "power": power, "shortest": shortest}
    assert aw.count_extensions(word, alphabet, len(word) + steps, **keywords) == counts
    assert aw.extend(word, alphabet, len(word) + steps, **keywords) in (level or [None])


@pytest.mark.parametrize(("letters", "length"), [(4, 100), (6, 200), (10, 150), (14, 130)])
def test_long_words_for_every_width_of_sums(letters, length):
    alphabet = "abcdefghijklmn"[:letters]
    word = aw.extend("", alphabet, length)
    assert len(word) == length and aw.is_abelian_square_free(word)
    longer = (left + word + right for left, right in product(alphabet, repeat=2))
    assert aw.count_extensions(word, alphabet, length + 2)[length + 2] == sum(map(aw.is_abelian_square_free, longer))


def test_counts_that_take_many_blocks_agree_from_both_ends():
    assert aw.count_extensions("", "abcd", 21) == aw.count_words("abcd", 21)


def test_sigma109():
    sigma = aw.sigma109()
    rows = [(21, 31, 29, 28), (28, 21, 31, 29), (29, 28, 21, 31), (31, 29, 28, 21)]
    for letter, row in zip("abcd", rows, strict=True):
        assert Counter(aw.parikh_vector(word, "abcd") for word in set(sigma.images[letter])) == {row: 12}
    assert sigma.counterexample() is None
    choices = random.Random(1).choices(range(12), k=109)
    assert aw.is_abelian_square_free(sigma(sigma("a"), choices))


def test_earlier_morphisms():
    assert aw.Substitution.cyclic(G85).counterexample() is None
    g98 = aw.Substitution.cyclic(G98)
    word, image, (start, period) = g98.counterexample()
    assert len(word) == 7 and by_definition(word) is None and image == g98(word)
    assert sorted(image[start : start + period]) == sorted(image[start + period : start + 2 * period])
    with pytest.raises(el.UnsupportedError, match="criterion fails"):
        g98.counterexample(search=6)


def test_the_criterion_against_all_images():
    """Over three letters the free words are finitely many, so the truth is known."""
    words = ["".join(word) for length in range(1, 8) for word in product("abc", repeat=length)]
    words = [word for word in words if by_definition(word) is None]
    chance = random.Random(2)
    outcomes = Counter()
    for _ in range(150):
        images = {letter: ["".join(chance.sample("uvwxyz", chance.randint(1, 4)))] for letter in "abc"}
        if chance.random() < 0.3:
            images["c"].append("".join(chance.sample(images["c"][0], len(images["c"][0]))))
        failing = (
            len(word)
            for word in words
            if any(by_definition("".join(parts)) for parts in product(*(images[letter] for letter in word)))
        )
        shortest = next(failing, None)
        found = aw.Substitution(images).counterexample()
        assert (found and len(found.word)) == shortest, images
        outcomes[shortest] += 1
    assert outcomes[None] and outcomes[2] and outcomes[3]


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: aw.is_abelian_square_free([1, 2]), el.BadArgumentError, "text"),
        (lambda: aw.find_abelian_power("ab", 1), el.BadArgumentError, "at least 2"),
        (lambda: aw.count_words("aa", 3), el.BadArgumentError, "only once"),
        (lambda: aw.count_words("abcd", 2**63), el.LimitError, "memory"),
        (lambda: aw.extend("ax", "ab", 3), el.BadArgumentError, "'x'"),
        (lambda: aw.extend("aba", "ab", 2), el.BadArgumentError, "at least 3"),
        (lambda: aw.extend("a", "ab", 3, sides="up"), el.BadArgumentError, "sides"),
        (lambda: aw.Substitution({"a": ""}), el.BadArgumentError, "empty"),
        (lambda: aw.Substitution({"ab": "a"}), el.BadArgumentError, "one letter"),
        (lambda: aw.sigma109()("a", [12]), el.BadArgumentError, "position"),
        (lambda: aw.Substitution({"a": ["a", "b"]}).counterexample(), el.UnsupportedError, "anagrams"),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()


@pytest.mark.parametrize("limit", [{"memory": 100_000}, {"timeout": 0.01}])
def test_limits(limit):
    with el.options(**limit), pytest.raises(el.LimitError, match=next(iter(limit))):
        aw.count_words("abcd", 60)
