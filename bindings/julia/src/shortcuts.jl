# The short forms of common calls, and the functions whose arguments are not regular.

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

"""
    chevalley_weil(quotient_genus, dimension, trivial, multiplicities, terms)

The series of the multiplicities of an irreducible V in the canonical ring of a curve X with a group G, as `numerator`,
`denominator` and its first `terms` `coefficients`. For each branch point of index e, `multiplicities` has a vector of
how often the powers 0..e-1 of a primitive e-th root of unity are eigenvalues of its monodromy on V.
"""
function chevalley_weil(quotient_genus, dimension, trivial::Bool, multiplicities, terms; options...)
    indices, all = Int64[length(point) for point in multiplicities], Int64[m for point in multiplicities for m in point]
    plain = (quotient_genus, dimension, trivial, length(indices), indices, all, terms)
    native(C.elim_chevalley_weil, options, (:integer => value for value in plain)...)
end
