# Polynomials and matrices to and from AbstractAlgebra, by their terms. Those of Nemo are of its abstract types.
module EliminantAbstractAlgebraExt

import AbstractAlgebra
import Eliminant
using Eliminant: Poly, Ring, plain_number, to_ring

const AA = AbstractAlgebra
const TheirRing = Union{AA.MPolyRing,AA.PolyRing}
const TheirPoly = Union{AA.MPolyRingElem,AA.PolyRingElem}

Eliminant.plain_number(c::AA.GFElem) = AA.lift(c)

function coefficients_of(K)
    # This refuses all but Z, Q and residues, which are told apart below.
    plain_number(one(K))
    modulus = BigInt(AA.characteristic(K))
    modulus == 0 && return K isa AA.Field ? Eliminant.QQ : Eliminant.ZZ
    K isa AA.Field ? Eliminant.GF(modulus) : Eliminant.ZZ / modulus
end

function Eliminant.Ring(S::TheirRing)
    ordering = S isa AA.MPolyRing ? AA.internal_ordering(S) : :degrevlex
    first(Eliminant.polynomial_ring(coefficients_of(AA.coefficient_ring(S)), AA.symbols(S); ordering = ordering))
end

exponents_of(f::AA.MPolyRingElem) = Vector{Int}[row for row in AA.exponent_vectors(f)]
exponents_of(f::AA.PolyRingElem) = Vector{Int}[[power] for power in 0:length(f)-1]

function converted(R::Ring, f::TheirPoly)
    iszero(f) ? zero(R) : R([plain_number(c) for c in AA.coefficients(f)], exponents_of(f))
end

Eliminant.Poly(f::TheirPoly) = converted(Ring(parent(f)), f)
(R::Ring)(f::TheirPoly) = R(Poly(f))

function Eliminant.to_ring(A::AA.MatElem, R::Ring)
    entry(c) = c isa TheirPoly ? R(c) : R(plain_number(c))
    Poly[entry(A[i, j]) for i in 1:size(A, 1), j in 1:size(A, 2)]
end

element(K, c::Integer) = K(c)
element(K, c::Rational) = AA.divexact(K(numerator(c)), K(denominator(c)))

# Variables are matched by name, and numbers go as between our own rings.
function Eliminant.to_ring(f::Poly, S::TheirRing)
    g = to_ring(f, Ring(S))
    K = AA.coefficient_ring(S)
    terms = zip(Eliminant.coefficients(g), Eliminant.exponent_vectors(g))
    if S isa AA.PolyRing
        dense = [zero(K) for _ in 0:Eliminant.degree(g, 1)]
        foreach(((c, row),) -> dense[row[1]+1] = element(K, c), terms)
        return isempty(dense) ? zero(S) : S(dense)
    end
    builder = AA.MPolyBuildCtx(S)
    foreach(((c, row),) -> AA.push_term!(builder, element(K, c), row), terms)
    AA.finish(builder)
end

Eliminant.to_ring(A::Matrix{Poly}, S::TheirRing) = AA.matrix(S, map(f -> to_ring(f, S), A))

end
