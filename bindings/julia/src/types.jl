# The values that own a handle. Each holds one reference, so their finalizers may run in any order.

abstract type Handle end

Base.unsafe_convert(::Type{Ptr{Cvoid}}, value::Handle) = value.pointer
Base.broadcastable(value::Handle) = Ref(value)
# Values never change, and a second owner of one reference would outlive it.
Base.copy(value::Handle) = value
Base.deepcopy_internal(value::Handle, ::IdDict) = value

function release!(value::Handle)
    C.elim_release(value.pointer)
    value.pointer = C_NULL
end

function own!(value::Handle, pointer::Ptr{Cvoid})
    C.elim_retain(pointer)
    value.pointer = pointer
    finalizer(release!, value)
end

"""
The numbers under a ring's coefficients: `ZZ`, `QQ`, `GF(p)`, `GF(p, k)`, `ZZ/n`, or a field from [`adjoin`](@ref).
"""
struct Coefficients
    name::String
end

"""
A polynomial ring, from [`polynomial_ring`](@ref). Rings that were built alike are equal. `R(3)` and `R("x^2 + 1")` make
polynomials, `R(f)` moves one from another ring, and `R(coefficients, exponent_vectors)` builds one from its terms.
"""
mutable struct Ring <: Handle
    # Null until it is needed, and again after serialisation or precompilation.
    pointer::Ptr{Cvoid}
    coefficients::Coefficients
    variables::Vector{String}
    parameters::Vector{String}
    order::String
end

"""
A polynomial of a [`Ring`](@ref).
"""
mutable struct Poly <: Handle
    pointer::Ptr{Cvoid}
    ring::Ring
    Poly(pointer::Ptr{Cvoid}, ring::Ring) = own!(new(C_NULL, ring), pointer)
end

# The call that made an opaque value, which is how it is serialised.
struct Origin
    call::Function
    arguments::Vector{Any}
    # Which of the opaque values in the result it is.
    position::Int
    depth::Int
end

# A value that stays inside the library, such as a basis or a chain. Later calls read numbers and names in its ring.
abstract type Opaque <: Handle end

const OPAQUE_TYPES = Dict{Int32,DataType}()

macro opaque(name, kind)
    esc(quote
        Core.@__doc__ mutable struct $name <: Opaque
            pointer::Ptr{Cvoid}
            ring::Ring
            origin::Union{Origin,Nothing}
            $name(pointer::Ptr{Cvoid}, ring::Ring, origin) = own!(new(C_NULL, ring, origin), pointer)
        end
        OPAQUE_TYPES[$kind] = $name
        export $name
    end)
end

"The integers."
const ZZ = Coefficients("Z")
"The rationals."
const QQ = Coefficients("Q")

# Where numbers live until they meet a polynomial. These two rings mix with every other.
const INTEGERS = Ring(C_NULL, ZZ, String[], String[], "degrevlex")
const RATIONALS = Ring(C_NULL, QQ, String[], String[], "degrevlex")

is_numbers(R::Ring) = R === INTEGERS || R === RATIONALS

# Exports names. Where Base or LinearAlgebra has such a function, ours are further methods of it.
function publish(names::Symbol...)
    for name in names
        for owner in (Base, LinearAlgebra)
            if Base.isexported(owner, name) && getfield(owner, name) isa Function
                Core.eval(@__MODULE__, :(import $(nameof(owner)): $name))
                break
            end
        end
        Core.eval(@__MODULE__, :(export $name))
    end
end
