# Rational functions from a Julia function that gives their values modulo primes.

mutable struct BlackBox
    evaluate::Any
    parameters::Int
    count::Int
    # An exception must not pass through the library, so it waits here.
    thrown::Any
end

function probe(data::Ptr{Cvoid}, prime::Int64, point::Ptr{Int64}, values::Ptr{Int64})::Int32
    box = unsafe_pointer_to_objref(data)::BlackBox
    try
        found = box.evaluate(prime, Int64[unsafe_load(point, i) for i in 1:box.parameters])
        found === nothing && return C.ELIM_UNDEFINED
        length(found) == box.count || throw(BadArgumentError("the black box gave $(length(found)) values"))
        foreach(((i, value),) -> unsafe_store!(values, mod(value, prime), i), enumerate(found))
        C.ELIM_OK
    catch error
        box.thrown = error
        C.ELIM_CANCELLED
    end
end

"""
    reconstruct(black_box, R, count = 1)

Recovers rational functions of the parameters of `R`, as many as `count`. `black_box(p, point)` gives their values modulo
the prime `p` at a vector of residues, or `nothing` if it meets a division by zero. The result is probable.

```julia
R, _ = polynomial_ring(QQ, []; parameters = ["s", "t"])
reconstruct((p, (s, t)) -> big(s + 1) * invmod(t, p), R)
```
"""
function reconstruct(black_box, R::Ring, count::Integer = 1; options...)
    box = BlackBox(black_box, length(R.parameters), count, nothing)
    callback = @cfunction(probe, Int32, (Ptr{Cvoid}, Int64, Ptr{Int64}, Ptr{Int64}))
    session(Settings(settings(); options...)) do context
        output = Ref(C_NULL)
        ring = hold(context, R)
        status = GC.@preserve box C.elim_reconstruct(context, ring, count, callback, pointer_from_objref(box), output)
        box.thrown === nothing || throw(box.thrown)
        check(context, status)
        push!(context.held, output[])
        from_handle(Reading(context, R), output[])::Vector{Poly}
    end
end
