"""Graphs on oriented surfaces, and linear spherical categories that are given by generators and relations.

A `CyclicGraph` is a graph with a cyclic order of the edges at each vertex. A `Category` makes linear combinations of
those in a rectangle, and a `Presentation` rewrites them by relations.

>>> CyclicGraph(["abab"]).genus
1
>>> category = Category(el.Ring("d"), loop="d")
>>> e = category.cup() @ category.cap()
>>> e @ e == "d" * e, e.trace().scalar()
(True, d)
"""

from ._category import Category, Morphism
from ._cyclic import CyclicGraph
from ._presentation import Obstruction, Presentation

__all__ = ["Category", "CyclicGraph", "Morphism", "Obstruction", "Presentation"]
