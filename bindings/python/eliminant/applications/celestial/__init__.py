"""Celestial mechanics by Lie transforms: invariant manifolds, stability, frozen orbits and Floquet exponents."""

from ._atwood import SwingingAtwood, swinging_atwood
from ._floquet import Floquet, floquet
from ._manifolds import NormalForm
from ._models import lagrange_point, rotating_body, three_body
from ._stability import Stability, stability
from ._zonal import FrozenOrbit, ZonalField, average_zonal

__all__ = [
    "Floquet",
    "FrozenOrbit",
    "NormalForm",
    "Stability",
    "SwingingAtwood",
    "ZonalField",
    "average_zonal",
    "floquet",
    "lagrange_point",
    "rotating_body",
    "stability",
    "swinging_atwood",
    "three_body",
]
