# Polynomials term by term. Exponents and limbs cross in bulk, without text.

# The layout of `elim_poly_terms`.
struct Flat
    exponents::Vector{Int64}
    sizes::Vector{Int64}
    limbs::Vector{Int64}
end

function Flat(numbers::AbstractVector, exponents::Vector{Int64})
    sizes, limbs = Int64[], Int64[]
    for number in numbers
        n = convert(BigInt, number)
        push!(sizes, n.size)
        GC.@preserve n for i in 1:abs(n.size)
            push!(limbs, unsafe_load(n.d, i) % Int64)
        end
    end
    Flat(exponents, sizes, limbs)
end

# The integer of `size` limbs after the first `offset`.
function big_integer(limbs::Vector{Int64}, offset::Int, size::Int64)
    n = BigInt(; nbits = 64 * max(abs(size), 1))
    GC.@preserve n for i in 1:abs(size)
        unsafe_store!(n.d, limbs[offset+i] % UInt64, i)
    end
    n.size = size
    n
end

function numerators(flat::Flat)
    offsets = cumsum([0; abs.(flat.sizes)])
    BigInt[big_integer(flat.limbs, offset, size) for (offset, size) in zip(offsets, flat.sizes)]
end

function size_of(context::Context, poly::Ptr{Cvoid})
    count = Ref{Int64}()
    limbs = query(Int64, context, C.elim_poly_size, poly, count)
    count[], limbs
end

# The terms of the numerator.
Flat(f::Poly) = session(context -> Flat(context, hold(context, f), f.ring))

function Flat(context::Context, poly::Ptr{Cvoid}, R::Ring)
    count, limbs = size_of(context, poly)
    flat = Flat(zeros(Int64, count * symbol_count(R)), zeros(Int64, count), zeros(Int64, limbs))
    check(context, C.elim_poly_terms(context, poly, flat.exponents, flat.sizes, flat.limbs, count, limbs))
    flat
end

function from_flat(context::Context, R::Ring, flat::Flat)
    count = length(flat.sizes)
    if length(flat.exponents) != count * symbol_count(R) || length(flat.limbs) != sum(abs, flat.sizes)
        throw(BadArgumentError("the numbers of coefficients and of exponents do not agree"))
    end
    make(context, C.elim_poly_from_terms, hold(context, R), flat.exponents, flat.sizes, flat.limbs, count)
end

(R::Ring)(flat::Flat) = session(context -> own_poly(context, from_flat(context, R, flat), R))

function (R::Ring)(coefficients::AbstractVector, exponents::AbstractVector)
    if length(coefficients) != length(exponents) || any(row -> length(row) != nvars(R), exponents)
        throw(BadArgumentError("each coefficient needs a vector of $(nvars(R)) exponents"))
    end
    if !all(c -> c isa Exact, coefficients)
        return sum(c * R([1], [row]) for (c, row) in zip(coefficients, exponents))
    end
    scale = mapfoldl(denominator, lcm, coefficients; init = big(1))
    rows = zeros(Int64, symbol_count(R), length(exponents))
    foreach(i -> rows[1:nvars(R), i] .= exponents[i], eachindex(exponents))
    isone(scale) && return R(Flat(coefficients, vec(rows)))
    R(Flat([numerator(c) * (scale ÷ denominator(c)) for c in coefficients], vec(rows))) / scale
end

exponents_in(flat::Flat, R::Ring, i::Int, columns) = flat.exponents[(i-1)*symbol_count(R).+columns]

"""
    exponent_vectors(f)

The exponents of the variables in each term, largest term first.
"""
function exponent_vectors(f::Poly)
    flat = Flat(f)
    rows = Vector{Int}[exponents_in(flat, f.ring, i, 1:nvars(f.ring)) for i in eachindex(flat.sizes)]
    has_plain_coefficients(f.ring) ? rows : unique(rows)
end

"""
    coefficients(f)

The coefficient of each term, largest term first: a `BigInt` over `ZZ`, `GF(p)` and `ZZ/n`, a `Rational{BigInt}` over
`QQ`, and an element of the ring if that has parameters or algebraic generators.
"""
function coefficients(f::Poly)
    R, flat = f.ring, Flat(f)
    values = numerators(flat)
    has_plain_coefficients(R) && return R.coefficients == QQ ? values .// BigInt(denominator(f)) : values
    groups, scale = Dict{Vector{Int},Vector{Int}}(), denominator(f)
    foreach(i -> push!(get!(groups, exponents_in(flat, R, i, 1:nvars(R)), Int[]), i), eachindex(values))
    in_parameters(i) = [zeros(Int64, nvars(R)); exponents_in(flat, R, i, nvars(R)+1:symbol_count(R))]
    part(group) = R(Flat(values[group], mapreduce(in_parameters, append!, group))) / scale
    Poly[part(groups[exponents]) for exponents in exponent_vectors(f)]
end

"The monomials of a polynomial, largest first."
monomials(f::Poly) = Poly[f.ring([1], [exponents]) for exponents in exponent_vectors(f)]
"The terms of a polynomial, largest first."
terms(f::Poly) = Poly[c * m for (c, m) in zip(coefficients(f), monomials(f))]

Base.length(f::Poly) =
    has_plain_coefficients(f.ring) ? session(context -> size_of(context, hold(context, f))[1]) :
    length(exponent_vectors(f))

# A coefficient of another package as a number of Julia; a residue as an integer. The extensions add methods.
plain_number(c::Exact) = c
plain_number(c) = throw(UnsupportedError("coefficients of the type $(typeof(c)) cannot be converted"))

# The number that a polynomial is, or nothing.
number_of(f::Poly) = session(context -> number_of(context, hold(context, f), f.ring))

function number_of(context::Context, poly::Ptr{Cvoid}, R::Ring)
    size_of(context, poly)[1] <= 1 || return nothing
    top, bottom = Flat(context, poly, R), Flat(context, make(context, C.elim_poly_denominator, poly), R)
    iszero(top.exponents) && iszero(bottom.exponents) ? sum(numerators(top)) // only(numerators(bottom)) : nothing
end

function Base.convert(::Type{T}, f::Poly) where {T<:Number}
    value = number_of(f)
    value === nothing ? throw(InexactError(:convert, T, f)) : convert(T, value)
end

(::Type{T})(f::Poly) where {T<:Real} = convert(T, f)
