# The short forms of common calls.

"""
    groebner_basis(generators; certify = false)

The reduced Gröbner basis in the order of the ring, monic and ascending. Unless it is certified, a large one is
probable.
"""
groebner_basis(generators; algorithm = "", options...) =
    groebner(Basis(generators; algorithm = algorithm, options...); options...)

"""
    janet_basis(generators; certify = false)

The minimal Janet basis, as for [`groebner_basis`](@ref). `janet(Basis(generators))` adds the multiplicative variables.
"""
janet_basis(generators; algorithm = "", options...) =
    janet(Basis(generators; algorithm = algorithm, options...); options...).polynomials
