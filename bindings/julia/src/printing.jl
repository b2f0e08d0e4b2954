# How values print. One that stays in the library prints a heading, and then what defines it.

# The total degree below which a series prints its terms. Printing computes them, so it is small.
const SHOWN_DEGREES = 4
# Where the stream limits its output, as the REPL does, a value on one line prints this many items at the most.
const SHOWN_ITEMS = 8

counted(n::Integer, noun::String) = "$n $noun$(n == 1 ? "" : "s")"

# The arguments of the constructor, as text. It has no opaque argument, so its origin is never forgotten.
given(value::OperatorAlgebra) =
    session(context -> [text_of(context, argument) for (_, argument) in value.origin.arguments])

function outline(basis::Basis)
    polynomials = groebner(basis)
    "Gröbner basis of $(counted(length(polynomials), "polynomial")) in $(polynomial_ring(basis))", polynomials
end

function outline(chain::Chain)
    a, b, variable = definition(chain)
    "Chain of $(counted(length(chain), "subresultant")) in $variable over $(chain.ring)", [a, b]
end

function outline(submodule::Submodule)
    rows = groebner(submodule)
    heading = "Submodule with a basis of $(counted(size(rows, 1), "row")) over $(polynomial_ring(submodule))"
    heading, ("[" * join(row, ", ") * "]" for row in eachrow(rows))
end

outline(algebra::OperatorAlgebra) =
    "Operator algebra on $(polynomial_ring(algebra))", filter(!isempty, given(algebra)[2:2])

outline(system::PdeSystem) = "Linear system for $(join(functions(system), ", ")) over $(polynomial_ring(system))",
    ["$form = 0" for form in equations(system)]

outline(series::Series) = "Power series over $(polynomial_ring(series))",
    ["$(truncate(series, SHOWN_DEGREES)) + O(degree $SHOWN_DEGREES)"]

function outline(algebra::WeilAlgebra)
    parts = structure(algebra)
    "Weil algebra of dimension $(length(parts.monomials)) on $(parts.ring)", ["$f = 0" for f in groebner(parts.ideal)]
end

outline(set::Constructible) = "Constructible set in $(polynomial_ring(set))",
    ["V($(join(piece.zero, ", "))) \\ V($(join(piece.not_all_zero, ", ")))" for piece in pieces(set)]
# The library's own text serves for the rest, such as a real root.
outline(value::Handle) = session(context -> text_of(context, value)), ()

function print_outline(io::IO, value::Opaque, room::Int, opening::String, between::String)
    heading, items = outline(value)
    count = length(items)
    shown = get(io, :limit, false) ? min(count, room) : count
    print(io, heading, count == 0 ? "" : opening)
    join(io, Iterators.take(items, shown), between)
    shown < count && print(io, between, "and $(count - shown) more")
    nothing
end

Base.show(io::IO, f::Poly) = print(io, session(context -> text_of(context, f)))
Base.show(io::IO, value::Opaque) = print_outline(io, value, SHOWN_ITEMS, ": ", ", ")

function Base.show(io::IO, ::MIME"text/plain", value::Opaque)
    # An array shows its elements by this method too, and asks for them compactly.
    get(io, :compact, false) && return show(io, value)
    # The prompts, the heading and the count of the rest take five lines.
    print_outline(io, value, max(displaysize(io)[1] - 5, 1), ":\n  ", "\n  ")
end
