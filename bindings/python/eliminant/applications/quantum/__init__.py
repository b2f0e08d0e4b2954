"""Quantum problems: hydrogen in a magnetic field, wells in the plane, collective motion of nuclei, and SU(3) states.

Whatever cancels badly in floating point, such as a Gram matrix, is computed exactly by the library and rounded once.
"""

try:
    import numpy as _numpy  # noqa: F401
    import scipy as _scipy  # noqa: F401
except ModuleNotFoundError as error:
    message = "eliminant.applications.quantum needs NumPy and SciPy: install eliminant[applications]"
    raise ModuleNotFoundError(message, name=error.name) from error

from ._collective import CollectiveModel, CollectiveSpectrum, gcm_quadrupole_moments, gcm_spectrum, gcm_transitions
from ._gelfand_tsetlin import GelfandTsetlinStates, su3_gelfand_tsetlin
from ._hydrogen import HydrogenLevels, hydrogen_levels
from ._o5 import O5Harmonics, o5_basis
from ._scattering import HydrogenScattering, hydrogen_scattering
from ._schroedinger import Level, schroedinger2d_levels
from ._spheroidal import spheroidal_dipoles, spheroidal_eigenvalues, spheroidal_functions, spheroidal_matrix_elements
from ._spheroidal_series import SpheroidalElements, SpheroidalSeries, spheroidal_series
from ._su3 import Su3Basis, su3_basis, su3_label_polynomial, su3_label_spectrum, su3_multiplicity

__all__ = [
    "CollectiveModel",
    "CollectiveSpectrum",
    "GelfandTsetlinStates",
    "HydrogenLevels",
    "HydrogenScattering",
    "Level",
    "O5Harmonics",
    "SpheroidalElements",
    "SpheroidalSeries",
    "Su3Basis",
    "gcm_quadrupole_moments",
    "gcm_spectrum",
    "gcm_transitions",
    "hydrogen_levels",
    "hydrogen_scattering",
    "o5_basis",
    "schroedinger2d_levels",
    "spheroidal_dipoles",
    "spheroidal_eigenvalues",
    "spheroidal_functions",
    "spheroidal_matrix_elements",
    "spheroidal_series",
    "su3_basis",
    "su3_gelfand_tsetlin",
    "su3_label_polynomial",
    "su3_label_spectrum",
    "su3_multiplicity",
]
