# Operators, comparison and hashing. Numbers mix with polynomials, so that `[x 1; 0 y]` is a `Matrix{Poly}`.

function operate(f::F, a, b) where {F}
    R = common_ring(ring_of(a), ring_of(b))
    session(context -> own_poly(context, make(context, f, to_handle(context, R, a), to_handle(context, R, b)), R))
end

for (operator, f) in [
    :+ => C.elim_poly_add, :- => C.elim_poly_sub, :* => C.elim_poly_mul,
    :/ => C.elim_poly_div_exact, :// => C.elim_poly_div_exact,
]
    @eval Base.$operator(a::Poly, b::Union{Poly,Exact}) = operate($f, a, b)
    @eval Base.$operator(a::Exact, b::Poly) = operate($f, a, b)
end

# Many polynomials of one ring are added in one call.
function Base.sum(polys::Vector{Poly}; options...)
    is_plain = isempty(options) && length(polys) > 2 && all(f -> f.ring === polys[1].ring, polys)
    is_plain ? sum_of(polys[1].ring, polys)::Poly : sum(identity, polys; options...)
end

Base.:+(f::Poly) = f
Base.:-(f::Poly) = 0 - f
Base.inv(f::Poly) = 1 / f
Base.div(a::Poly, b::Union{Poly,Exact}) = divrem(a, b).quotient::Poly
Base.rem(a::Poly, b::Union{Poly,Exact}) = divrem(a, b).remainder::Poly

function Base.:^(f::Poly, n::Integer)
    n < 0 && return inv(f)^-widen(n)
    n <= typemax(Int64) || throw(LimitError("the exponent $n is too large"))
    session(context -> own_poly(context, make(context, C.elim_poly_pow, hold(context, f), Int64(n)), f.ring))
end

# The operators between two Laurent polynomials are generated. Polynomials and numbers mix with them too.
for (operator, f) in [:+ => :add, :- => :sub, :* => :mul, :/ => :divexact]
    @eval Base.$operator(a::Laurent, b::Union{Poly,Exact}) = $f(a, Laurent(a.ring(b)))
    @eval Base.$operator(a::Union{Poly,Exact}, b::Laurent) = $f(Laurent(b.ring(a)), b)
end
Base.:/(a::Laurent, b::Laurent) = divexact(a, b)
Base.:^(f::Laurent, n::Integer) = pow(f, n)
Base.inv(f::Laurent) = pow(f, -1)
Base.iszero(f::Laurent) = is_zero(f)
Base.hash(f::Laurent, h::UInt) = hash(fraction(f), h)

(f::Poly)(point...) = evaluate(f, point)

for (f, neutral) in (:gcd => 0, :lcm => 1)
    @eval begin
        Base.$f(items::AbstractArray{Poly}; options...) =
            foldl((a, b) -> $f(a, b; options...), items; init = convert(Poly, $neutral))
        Base.$f(a::Poly, rest::Union{Poly,Exact}...; options...) = $f(Poly[a, rest...]; options...)
        Base.$f(a::Poly, b::Union{Poly,Exact}; options...) = invoke($f, Tuple{Poly,Any}, a, b; options...)
        Base.$f(a::Exact, b::Poly, rest::Union{Poly,Exact}...; options...) = $f(b, a, rest...; options...)
    end
end

Base.convert(::Type{Poly}, n::Exact) = ring_of(n)(n)
Poly(value::Union{Poly,Exact}) = convert(Poly, value)
Base.promote_rule(::Type{Poly}, ::Type{<:Exact}) = Poly
Base.zero(value::Union{Ring,Poly}) = ring_of(value)(0)
Base.one(value::Union{Ring,Poly}) = ring_of(value)(1)
Base.zero(::Type{Poly}) = INTEGERS(0)
Base.one(::Type{Poly}) = INTEGERS(1)
Base.iszero(f::Poly) = session(context -> query(Int32, context, C.elim_poly_is_zero, hold(context, f)) != 0)
Base.isone(f::Poly) = f == 1

# Polynomials of rings that do not mix are not equal, and neither is a fraction that a ring does not hold.
function Base.:(==)(a::Poly, b::Union{Poly,Exact})
    R = common_ring(a.ring, ring_of(b))
    b isa Poly && !(a.ring == b.ring || embeds(a.ring, b.ring) || embeds(b.ring, a.ring)) && return false
    try
        session() do context
            query(Int32, context, C.elim_poly_equal, to_handle(context, R, a), to_handle(context, R, b)) != 0
        end
    catch error
        error isa UndefinedError ? false : rethrow()
    end
end
Base.:(==)(a::Exact, b::Poly) = b == a

function Base.hash(f::Poly, h::UInt)
    value = number_of(f)
    value === nothing || return hash(value, h)
    # The library's hash tells apart rings that mix here, so it is taken in the one that holds them all.
    g = fractions_of(f.ring)(f)
    hash(session(context -> query(Int64, context, C.elim_poly_hash, hold(context, g))), h)
end
