"""Words that avoid abelian powers. A word is a text, and each of its characters is a letter.

An abelian square is a word u v in which v is an anagram of u. A word is free of them if none is among its factors.

>>> is_abelian_square_free("abacaba"), find_abelian_power("abcabdcbcacdac")
(True, AbelianPower(start=2, period=5))
>>> list(count_words("abc", 8).values())
[1, 3, 6, 12, 18, 30, 30, 18, 0]
"""

from ._extensions import count_extensions, count_words, extend
from ._powers import AbelianPower, find_abelian_power, is_abelian_square_free, parikh_vector
from ._substitutions import Counterexample, Substitution, sigma109

__all__ = [
    "AbelianPower",
    "Counterexample",
    "Substitution",
    "count_extensions",
    "count_words",
    "extend",
    "find_abelian_power",
    "is_abelian_square_free",
    "parikh_vector",
    "sigma109",
]
