# One call of a C function: arguments convert by their type and role, and the result by its kind.

const Exact = Union{Integer,Rational}
const Items = Union{AbstractArray,Tuple,AbstractSet}

# Whether the elements of R move to another ring S by themselves: numbers do, and polynomials from ZZ to QQ and to
# their field of fractions.
function embeds(R::Ring, S::Ring)
    (R === S || S === INTEGERS) && return false
    is_numbers(R) && return true
    isempty(S.variables) && !isempty(R.variables) && return S == fractions_of(R)
    R.coefficients == ZZ && S == over_field(R)
end

# The ring of a call: that of its first polynomial, or a later one that holds it.
common_ring(R::Ring, S::Ring) = embeds(R, S) ? S : R
ring_of(R::Ring) = R
ring_of(value::Union{Poly,Opaque}) = value.ring
ring_of(::Rational) = RATIONALS
ring_of(items::Items) = mapfoldl(ring_of, common_ring, items; init = INTEGERS)::Ring
ring_of(_) = INTEGERS

const RING_LOCK = Threads.SpinLock()

# Gives a ring its handle. Threads may get here together: the first one's stays, and the others' are released.
function realize!(context::Context, R::Ring)
    ring = make(context, C.elim_ring_new, R.coefficients.name, join(R.parameters, ","), join(R.variables, ","), R.order)
    lock(() -> R.pointer == C_NULL && own!(R, ring), RING_LOCK)
end

function hold(context::Context, value::Handle)
    value isa Ring && value.pointer == C_NULL && realize!(context, value)
    C.elim_retain(value) == C.ELIM_OK || throw(BadArgumentError("this value was finalised, or made by another process"))
    push!(context.held, value.pointer)
    value.pointer
end

function make_list(convert, context::Context, items)
    handles = Ptr{Cvoid}[convert(item) for item in vec(collect(items))]
    make(context, C.elim_list_new, handles, length(handles))
end

to_handle(context::Context, ::Ring, value::Handle) = hold(context, value)
to_handle(context::Context, ::Ring, text::Union{AbstractString,Symbol}) = make(context, C.elim_text_new, string(text))
to_handle(context::Context, R::Ring, items::Items) = make_list(item -> to_handle(context, R, item), context, items)
to_handle(::Context, ::Ring, value) = throw(BadArgumentError("a $(typeof(value)) is not an exact value"))

function to_handle(context::Context, R::Ring, f::Poly)
    own = hold(context, f)
    embeds(f.ring, R) ? make(context, C.elim_poly_to_ring, own, hold(context, R)) : own
end

function to_handle(context::Context, R::Ring, n::Integer)
    typemin(Int64) <= n <= typemax(Int64) && return make(context, C.elim_poly_constant, hold(context, R), Int64(n))
    from_flat(context, R, Flat([n], zeros(Int64, symbol_count(R))))
end

to_handle(context::Context, R::Ring, q::Rational) =
    make(context, C.elim_poly_div_exact, to_handle(context, R, numerator(q)), to_handle(context, R, denominator(q)))

function to_handle(context::Context, R::Ring, A::AbstractMatrix)
    entries = to_handle(context, R, vec(permutedims(A)))
    make(context, C.elim_matrix_new, hold(context, R), size(A, 1), size(A, 2), entries)
end

to_integers(convert, context::Context, items::Items) =
    make_list(item -> to_integers(convert, context, item), context, items)
to_integers(convert, context::Context, item) = make(context, C.elim_integer_new, convert(item))

text_of(context::Context, value::Handle) = text_of(context, hold(context, value))
text_of(context::Context, value::Ptr{Cvoid}) = read_text(context, C.elim_print, make(context, C.elim_to_text, value))
text_of(context::Context, items::Items) = join([text_of(context, item) for item in items], ", ")
text_of(::Context, q::Rational) = "$(numerator(q))/$(denominator(q))"
text_of(::Context, K::Coefficients) = K.name
text_of(::Context, value) = string(value)

# Names between commas. A string is such a list already, but each element of a collection must be one name.
names_of(context::Context, value) = text_of(context, value)
names_of(context::Context, items::Items) =
    join([item isa Items ? names_of(context, item) : one_name(context, text_of(context, item)) for item in items], ",")

# The library knows what a name is, so it is asked for a ring with this one. It may drop spaces and braces from indices.
function one_name(context::Context, name::String)
    found = try
        '\0' in name ? [] : from_ring(context, make(context, C.elim_ring_new, "Q", "", name, ""), RATIONALS).variables
    catch error
        error isa Union{BadArgumentError,ParseError} ? [] : rethrow()
    end
    found == [filter(c -> !isspace(c) && !(c in "{}"), name)] && return name
    throw(BadArgumentError("$(repr(name)) is not one name: use one like x, x1, x_1, x[1] or α"))
end

index_of(::Context, R::Ring, position::Integer) =
    1 <= position <= length(R.variables) ? position - 1 : throw(BadArgumentError("$R has no variable $position"))

function index_of(context::Context, R::Ring, variable)
    name = text_of(context, variable)
    position = findfirst(==(name), R.variables)
    position === nothing ? throw(BadArgumentError("$(first(name, 60)) is not a variable of $R")) : position - 1
end

# What an argument gives to C.
function to_c(context::Context, R::Ring, role::Symbol, @nospecialize(value))
    role === :value && return (to_handle(context, R, value),)
    role === :ring && return (hold(context, something(value, R)),)
    role === :number && return (to_handle(context, ring_of(value), value),)
    role === :text && return (text_of(context, value),)
    role === :names && return (names_of(context, value),)
    role in (:integer, :flag, :real) && return (value,)
    index = role in (:variable, :variables, :variable_list) ? item -> index_of(context, R, item) :
        role in (:index, :indices, :index_list) ? item -> item - 1 : identity
    role in (:variable, :index) && return (index(value),)
    role in (:integer_list, :index_list, :variable_list) && return (to_integers(index, context, value),)
    array = Int64[index(item) for item in (value isa Items ? value : (value,))]
    (array, length(array))
end

# What the conversion of a result needs. `ring` is the last ring met, which is likely to be the next as well.
mutable struct Reading
    context::Context
    scope::Ring
    ring::Ring
    parts::NamedTuple
    call::Union{Function,Nothing}
    arguments::Vector{Any}
    opaques::Int
end

Reading(context::Context, R::Ring) = Reading(context, R, R, NamedTuple(), nothing, Any[], 0)

function from_handle(reading::Reading, value::Ptr{Cvoid}, role::Symbol = :plain)
    context = reading.context
    kind = query(Int32, context, C.elim_kind, value)
    if kind == C.ELIM_KIND_POLY
        reading.ring = from_ring(context, make(context, C.elim_poly_ring, value), reading.ring)
        role === :number ? number_of(context, value, reading.ring) : own_poly(context, value, reading.ring)
    elseif kind == C.ELIM_KIND_LIST
        count = query(Int64, context, C.elim_list_length, value)
        items = Any[from_handle(reading, make(context, C.elim_list_get, value, i), role) for i in 0:count-1]
        isempty(items) ? (role === :index ? Int[] : Poly[]) : narrow(items)
    elseif kind == C.ELIM_KIND_RECORD
        names = Tuple(Symbol.(from_handle(reading, make(context, C.elim_record_names, value))))
        part(name) = make(context, C.elim_record_get, value, String(name))
        NamedTuple{names}(map(name -> from_handle(reading, part(name), get(reading.parts, name, :plain)), names))
    elseif kind == C.ELIM_KIND_MATRIX
        rows, columns = (query(Int64, context, f, value) for f in (C.elim_matrix_rows, C.elim_matrix_columns))
        R = reading.ring = from_ring(context, make(context, C.elim_matrix_ring, value), reading.ring)
        Poly[own_poly(context, make(context, C.elim_matrix_entry, value, i, j), R) for i in 0:rows-1, j in 0:columns-1]
    elseif kind == C.ELIM_KIND_INTEGER
        from_integer(reading, integer_of(context, value), role)
    elseif kind == C.ELIM_KIND_TRUTH
        query(Int64, context, C.elim_integer_value, value) != 0
    elseif kind == C.ELIM_KIND_TEXT
        read_text(context, C.elim_print, value)
    elseif kind == C.ELIM_KIND_RING
        reading.ring = from_ring(context, value, reading.ring)
    elseif kind == C.ELIM_KIND_LAURENT
        reading.ring = from_ring(context, make(context, C.elim_laurent_ring, value), reading.ring)
        Laurent(value, reading.ring, origin_of(reading))
    else
        # A call without a ring has read this value from the binary form.
        reading.scope === INTEGERS && (reading.ring = stored_ring(context, value, kind, reading.ring))
        OPAQUE_TYPES[kind](value, reading.ring, origin_of(reading))
    end
end

function stored_ring(context::Context, value::Ptr{Cvoid}, kind::Int32, likely::Ring)
    kind == C.ELIM_KIND_BASIS && return from_ring(context, make(context, C.elim_basis_ring, value), likely)
    kind == C.ELIM_KIND_CHAIN || return likely
    operand = make(context, C.elim_record_get, make(context, C.elim_chain_definition, value), "a")
    from_ring(context, make(context, C.elim_poly_ring, operand), likely)
end

function narrow(items::Vector{Any})
    T = mapreduce(typeof, typejoin, items)
    collect(T === Signed ? BigInt : T, items)
end

function integer_of(context::Context, value::Ptr{Cvoid})
    size = query(Int64, context, C.elim_integer_limbs, value, C_NULL, 0)
    limbs = Vector{Int64}(undef, abs(size))
    query(Int64, context, C.elim_integer_limbs, value, limbs, length(limbs))
    n = big_integer(limbs, 0, size)
    typemin(Int) <= n <= typemax(Int) ? Int(n) : n
end

function from_integer(reading::Reading, n::Integer, role::Symbol)
    role === :variable || return role === :index ? n + 1 : n
    # A result may lie over the fractions of the ring of its call, and so should its variables.
    R = reading.ring.variables == reading.scope.variables ? reading.ring : reading.scope
    context = reading.context
    Poly(make(context, C.elim_ring_generator, hold(context, R), n), R)
end

function from_ring(context::Context, ring::Ptr{Cvoid}, likely::Ring)
    query(Int32, context, C.elim_ring_equal, ring, hold(context, likely)) != 0 && return likely
    parts = from_handle(Reading(context, likely), make(context, C.elim_ring_describe, ring))
    own!(Ring(C_NULL, Coefficients(parts.coefficients), parts.variables, parts.parameters, parts.order), ring)
end

# The collector does not see the library's memory, so it is run after this many bytes of new polynomials.
const COLLECT_AFTER = 256 << 20
const MADE = Threads.Atomic{Int}(0)

function own_poly(context::Context, poly::Ptr{Cvoid}, R::Ring)
    bytes = 16 * sum(size_of(context, poly))
    before = Threads.atomic_add!(MADE, bytes)
    round = (before + bytes) ÷ COLLECT_AFTER
    round > before ÷ COLLECT_AFTER && GC.gc(round % 4 == 0)
    Poly(poly, R)
end

# An origin keeps its arguments alive, so a long history is forgotten.
const MAX_HISTORY = 64

history(value::Opaque) = value.origin !== nothing ? value.origin.depth : travels_whole(value) ? 0 : MAX_HISTORY
history(items::Union{Items,Pair}) = mapfoldl(history, max, items; init = 0)
history(_) = 0

function origin_of(reading::Reading)
    reading.opaques == 0 && (reading.arguments = deepcopy(reading.arguments))
    reading.opaques += 1
    depth = history(reading.arguments) + 1
    depth > MAX_HISTORY ? nothing : Origin(reading.call, reading.arguments, reading.opaques, depth)
end

function native(f::Function, options, @nospecialize(arguments::Pair...); output = :value, parts = NamedTuple())
    @nospecialize f options parts
    given = Dict{Symbol,Any}(options)
    algorithm = string(pop!(given, :algorithm, ""))
    wanted = isempty(given) ? settings() : Settings(settings(); given...)
    native_call(Ref{Function}(f), wanted, algorithm, Any[arguments...], output, Ref{NamedTuple}(parts))
end

# Compiled once: the references hide the types of the function and of the parts.
function native_call(f::Ref{Function}, wanted, algorithm, arguments, output, parts::Ref{NamedTuple})
    R = ring_of(Any[value for (role, value) in arguments if role === :value || role === :ring])
    session(wanted) do context
        lowered = Any[]
        foreach(argument -> append!(lowered, to_c(context, R, argument...)), arguments)
        reading, role = Reading(context, R, R, parts[], f[], arguments, 0), get(parts[], :result, :plain)
        output === :flag && return query(Int32, context, f[], lowered...) != 0
        output === :integer && return from_integer(reading, query(Int64, context, f[], lowered...), role)
        check(context, C.elim_context_set_algorithm(context, algorithm))
        result = try
            make(context, f[], lowered...)
        finally
            C.elim_context_set_algorithm(context, "")
        end
        from_handle(reading, result, role)
    end
end
