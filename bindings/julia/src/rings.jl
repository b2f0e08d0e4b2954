# Coefficients and rings.

"""
    GF(p)
    GF(p, k)

The field with a prime number of elements, of any size, or that with p^k elements, whose generator is `a`. Any other p,
such as the prime power 256, throws a `BadArgumentError`.
"""
function GF(p::Integer)
    p >= 2 || throw(BadArgumentError("GF needs a prime, and $p is not prime"))
    # Making a ring is the library's test for a prime.
    session(context -> make(context, C.elim_ring_new, string(p), "", "", ""))
    Coefficients(string(p))
end

function GF(p::Integer, k::Integer)
    k >= 1 || throw(BadArgumentError("the degree of a finite field must be positive, and not $k"))
    described("GF($(GF(p).name)^$k)")
end

function Base.:/(K::Coefficients, n::Integer)
    K == ZZ || throw(BadArgumentError("only ZZ has residue rings, and not $K"))
    described("Z/$n")
end

"""
    adjoin(K, definition)
    adjoin(f)

The field `K` with a root of an irreducible polynomial, or the coefficients of `f` with a root that is named as its
variable. [`algebraic_generators`](@ref) gives the roots as elements of a ring.

```julia
R, x = adjoin(QQ, "i: i^2 + 1")["x"]
i, = algebraic_generators(R)
```
"""
function adjoin(K::Coefficients, definition::AbstractString; options...)
    count(==(':'), definition) == 1 || throw(BadArgumentError("write one generator, as in \"a: a^2 + 1\""))
    described("$(field_of(K).name)($definition)"; options...)
end

function adjoin(f::Poly; options...)
    occurring = filter(variable -> degree(f, variable) > 0, f.ring.variables)
    length(occurring) == 1 || throw(BadArgumentError("a minimal polynomial must have exactly one variable"))
    adjoin(base_ring(f), "$(only(occurring)): $f"; options...)
end

# Coefficients in the library's one spelling, by which they are compared.
described(name::String; options...) =
    native(C.elim_ring_new, options, :text => name, :text => "", :text => "", :text => "").coefficients

# Each generator has one colon in the name of its field.
generator_count(K::Coefficients) = count(==(':'), K.name)

"""
    characteristic(R)

The characteristic of a ring or of its coefficients.
"""
characteristic(K::Coefficients) = parse(BigInt, "0" * match(r"^(?:F_|Z/)?([0-9]*)", K.name)[1])
characteristic(R::Ring) = characteristic(R.coefficients)

Base.:(==)(K::Coefficients, L::Coefficients) = K.name == L.name
Base.hash(K::Coefficients, h::UInt) = hash(K.name, h)

function Base.show(io::IO, K::Coefficients)
    prime = match(r"^(?:F_)?([0-9]+)(.*)", K.name)
    # The other names start with Z or Q.
    print(io, prime === nothing ? K.name[1] * K.name : "GF($(prime[1]))$(prime[2])")
end

"""
    polynomial_ring(K, names; ordering = :degrevlex, parameters = [])

A ring over `ZZ`, `QQ`, `GF(p)`, `GF(p, k)`, `ZZ/n` or a field from [`adjoin`](@ref), and the vector of its variables,
the largest first; for one name, that variable. With
`parameters`, the coefficients are rational functions of them. The ordering is `:lex`, `:deglex`, `:degrevlex`, or a
text such as `"weighted(1,2,3)"`, `"block(degrevlex:2,lex:1)"` or `"matrix([[1,1],[0,-1]])"`.

```julia
R, (x, y) = polynomial_ring(QQ, ["x", "y"])
S, t = GF(7)["t"]
```
"""
function polynomial_ring(K::Coefficients, names::Items; ordering = :degrevlex, parameters = ())
    R = native(C.elim_ring_new, (), :text => K.name, :names => parameters, :names => names, :text => ordering)
    R, gens(R)
end

function polynomial_ring(K::Coefficients, name::Union{AbstractString,Symbol,Char}; options...)
    R, variables = polynomial_ring(K, [name]; options...)
    R, only(variables)
end

Base.getindex(K::Coefficients, name) = polynomial_ring(K, name)
Base.getindex(K::Coefficients, names...) = polynomial_ring(K, names)

field_of(K::Coefficients) = K == ZZ ? QQ : K
over_field(R::Ring) =
    is_numbers(R) ? RATIONALS : Ring(C_NULL, field_of(R.coefficients), R.variables, R.parameters, R.order)
# The rational functions: the variables have become parameters.
fractions_of(R::Ring) = Ring(C_NULL, field_of(R.coefficients), String[], [R.variables; R.parameters], "degrevlex")

all_gens(R::Ring) = native(C.elim_ring_generators, (), :ring => R)::Vector{Poly}
# The number of exponents in a term.
symbol_count(R::Ring) = length(R.variables) + length(R.parameters) + generator_count(R.coefficients)
# Whether each coefficient is one number of Julia, and so one term of the library.
has_plain_coefficients(R::Ring) = symbol_count(R) == length(R.variables)

"The variables of a ring."
gens(R::Ring) = all_gens(R)[1:nvars(R)]
"One variable of a ring."
function gen(R::Ring, i::Integer)
    checkbounds(R.variables, i)
    session(context -> Poly(make(context, C.elim_ring_generator, hold(context, R), i - 1), R))
end
"The parameters of a ring, as its elements."
parameters(R::Ring) = all_gens(R)[nvars(R)+1:end]
"The number of variables of a ring."
nvars(R::Ring) = length(R.variables)
"The names of the variables of a ring."
symbols(R::Ring) = Symbol.(R.variables)
"The monomial order of a ring."
ordering(R::Ring) = Symbol(R.order)
"The numbers under the coefficients of a ring or of a polynomial."
base_ring(value::Union{Ring,Poly}) = ring_of(value).coefficients

Base.parent(f::Poly) = f.ring

identity_of(R::Ring) = (R.coefficients, R.variables, R.parameters, R.order)
Base.:(==)(R::Ring, S::Ring) = R === S || identity_of(R) == identity_of(S)
Base.hash(R::Ring, h::UInt) = hash(identity_of(R), h)

function Base.show(io::IO, R::Ring)
    print(io, startswith(R.coefficients.name, "Z/") ? "($(R.coefficients))" : R.coefficients)
    print(io, isempty(R.parameters) ? "" : "($(join(R.parameters, ", ")))")
    print(io, "[", join(R.variables, ", "), "]", R.order == "degrevlex" ? "" : " in the order $(R.order)")
end

(R::Ring)(n::Exact = 0) = session(context -> Poly(to_handle(context, R, n), R))
(R::Ring)(source::Union{AbstractString,Symbol}) = parse_poly(R, source)::Poly
(R::Ring)(f::Poly) = to_ring(f, R)::Poly
