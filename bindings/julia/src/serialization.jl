# Serialisation, and with it `Distributed`. A ring is plain data. Polynomials, bases and chains travel in the library's
# binary form, and any other opaque value as the call that made it, which the receiver repeats.

using Serialization: AbstractSerializer, deserialize, serialize, serialize_type

function to_bytes(value::Handle)
    session() do context
        handle = hold(context, value)
        bytes = Vector{UInt8}(undef, query(Int64, context, C.elim_to_bytes, handle, C_NULL, 0))
        # Another thread may add to a chain meanwhile.
        while (status = C.elim_to_bytes(context, handle, bytes, length(bytes), Ref{Int64}())) != C.ELIM_OK
            size = query(Int64, context, C.elim_to_bytes, handle, C_NULL, 0)
            size > length(bytes) ? resize!(bytes, size) : check(context, status)
        end
        bytes
    end
end

from_bytes(context::Context, bytes::Vector{UInt8}) = make(context, C.elim_from_bytes, bytes, length(bytes))

ring_to_send(R::Ring) = R === INTEGERS ? :integers : R === RATIONALS ? :rationals : R
ring_received(ring) = ring === :integers ? INTEGERS : ring === :rationals ? RATIONALS : ring

function Serialization.serialize(stream::AbstractSerializer, f::Poly)
    serialize_type(stream, Poly)
    serialize(stream, (ring_to_send(f.ring), to_bytes(f)))
end

Serialization.deserialize(stream::AbstractSerializer, ::Type{Poly}) = poly_received(deserialize(stream)...)

poly_received(ring, bytes::Vector{UInt8}) =
    session(context -> own_poly(context, from_bytes(context, bytes), ring_received(ring)))
# Streams from before the binary form hold the limbs of the numerator and of the denominator.
poly_received(ring, top::Flat, bottom::Flat) = ring_received(ring)(top) / ring_received(ring)(bottom)

travels_whole(::Opaque) = false
travels_whole(::Chain) = true
# Only its call can certify the probable result of an operation on ideals.
travels_whole(basis::Basis) =
    basis.origin === nothing || basis.origin.call in (C.elim_basis_new, C.elim_load) || is_proved(basis)

function Serialization.serialize(stream::AbstractSerializer, value::Opaque)
    sent = travels_whole(value) ? (ring_to_send(value.ring), to_bytes(value)) : value.origin
    sent === nothing && throw(LimitError("this value comes from more than $MAX_HISTORY calls in a row"))
    serialize_type(stream, typeof(value))
    serialize(stream, sent)
end

opaques(value::Opaque) = Opaque[value]
opaques(items::Union{Items,NamedTuple}) = mapfoldl(opaques, append!, items; init = Opaque[])
opaques(_) = Opaque[]

function Serialization.deserialize(stream::AbstractSerializer, T::Type{<:Opaque})
    received = deserialize(stream)
    received isa Origin && return opaques(native(received.call, (), received.arguments...))[received.position]
    ring, bytes = received
    session(context -> T(from_bytes(context, bytes), ring_received(ring), nothing))
end
