# Stands in for AbstractAlgebra, with just the part of its interface that our extension and its tests use.
module AbstractAlgebra

abstract type Field end
abstract type MPolyRing end
abstract type PolyRing end
abstract type MPolyRingElem end
abstract type PolyRingElem end
abstract type MatElem end

struct Integers end
struct Rationals <: Field end
struct GF <: Field
    p::BigInt
end
struct GFElem
    residue::BigInt
end
const ZZ = Integers()
const QQ = Rationals()

(::Integers)(n) = BigInt(n)
(::Rationals)(n) = Rational{BigInt}(n)
(K::GF)(n) = GFElem(mod(n, K.p))
Base.one(K::Union{Integers,Field}) = K(1)
Base.zero(K::Union{Integers,Field}) = K(0)
Base.:(==)(a::GFElem, b::GFElem) = a.residue == b.residue
characteristic(K) = K isa GF ? K.p : 0
lift(c::GFElem) = c.residue
divexact(a, b) = a // b

struct Multivariate <: MPolyRing
    K::Any
    names::Vector{Symbol}
end
struct Univariate <: PolyRing
    K::Any
    names::Vector{Symbol}
end
struct Sparse <: MPolyRingElem
    ring::Multivariate
    terms::Dict{Vector{Int},Any}
end
struct Dense <: PolyRingElem
    ring::Univariate
    terms::Vector{Any}
end
struct Mat <: MatElem
    entries::Matrix
end

function polynomial_ring(K, names::Vector)
    S = Multivariate(K, Symbol.(names))
    S, [Sparse(S, Dict(Int.(names .== name) => one(K))) for name in names]
end
polynomial_ring(K, name::String) = (S = Univariate(K, [Symbol(name)]); (S, S([zero(K), one(K)])))
(S::Univariate)(values::Vector) = Dense(S, values)
Base.zero(S::Univariate) = S([])
coefficient_ring(S) = S.K
symbols(S) = S.names
internal_ordering(::Multivariate) = :lex

Base.parent(f::Union{Sparse,Dense}) = f.ring
Base.length(f::Dense) = length(f.terms)
Base.iszero(f::Union{Sparse,Dense}) = isempty(f.terms)
Base.:(==)(f::T, g::T) where {T<:Union{Sparse,Dense}} = f.terms == g.terms
Base.:+(f::Sparse, g::Sparse) = Sparse(f.ring, merge(+, f.terms, g.terms))
Base.:-(f::Sparse, g::Sparse) = f + Sparse(g.ring, Dict(row => -c for (row, c) in g.terms))
coefficients(f) = values(f.terms)
exponent_vectors(f::Sparse) = keys(f.terms)

MPolyBuildCtx(S) = Sparse(S, Dict())
push_term!(builder, c, row) = builder.terms[row] = c
finish(builder) = builder

matrix(_, entries) = Mat(entries)
Base.size(A::Mat, dimension) = size(A.entries, dimension)
Base.getindex(A::Mat, i, j) = A.entries[i, j]

end
