"""Groups of Lie type: root data, Chevalley groups with elements in Bruhat normal form, and the finite twisted forms.

>>> from eliminant.applications.lie import ChevalleyGroup, TwistedGroup
>>> G = ChevalleyGroup("G2", 5)
>>> G.x(2, 1) * G.x(1, 1)
x1(1) x2(1) x3(4) x4(1) x5(4) x6(4)
>>> TwistedGroup("2B2", 8).order
29120
"""

from ._group import ChevalleyGroup, Element
from ._roots import RootDatum
from ._twisted import MaximalTorus, TwistedGroup, order_polynomial

__all__ = ["ChevalleyGroup", "Element", "MaximalTorus", "RootDatum", "TwistedGroup", "order_polynomial"]
