# Serialisation, and with it `Distributed`. A ring is plain data. A polynomial travels as its limbs, and an opaque value
# as the call that made it, which the receiver repeats.

using Serialization: AbstractSerializer, deserialize, serialize, serialize_type

function Serialization.serialize(stream::AbstractSerializer, f::Poly)
    serialize_type(stream, Poly)
    ring = f.ring === INTEGERS ? :integers : f.ring === RATIONALS ? :rationals : f.ring
    serialize(stream, (ring, Flat(f), Flat(denominator(f))))
end

function Serialization.deserialize(stream::AbstractSerializer, ::Type{Poly})
    ring, top, bottom = deserialize(stream)
    R = ring === :integers ? INTEGERS : ring === :rationals ? RATIONALS : ring
    R(top) / R(bottom)
end

function Serialization.serialize(stream::AbstractSerializer, value::Opaque)
    value.origin === nothing && throw(LimitError("this value comes from more than $MAX_HISTORY calls in a row"))
    serialize_type(stream, typeof(value))
    serialize(stream, value.origin)
end

opaques(value::Opaque) = Opaque[value]
opaques(items::Union{Items,NamedTuple}) = mapfoldl(opaques, append!, items; init = Opaque[])
opaques(_) = Opaque[]

function Serialization.deserialize(stream::AbstractSerializer, ::Type{<:Opaque})
    origin = deserialize(stream)::Origin
    opaques(native(origin.call, (), origin.arguments...))[origin.position]
end
