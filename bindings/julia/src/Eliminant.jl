"""
Exact polynomial elimination.

```julia
R, (x, y) = polynomial_ring(QQ, ["x", "y"])
resultant(x^2 + y^2 - 1, x*y - 2, y)
```

Values are immutable, and any task or thread may use them. Results are vectors, named tuples and matrices of
[`Poly`](@ref). A variable is passed as itself, by its name, or by its position from 1. Every function that
computes takes the keywords of [`with_options`](@ref), and `algorithm`.
"""
module Eliminant

import Libdl
import LinearAlgebra
import Serialization

export ZZ, QQ, GF, adjoin, Ring, Poly, polynomial_ring, base_ring, characteristic, ordering, symbols, nvars, gen, gens
export parameters, coefficients, exponent_vectors, monomials, terms, with_options
export groebner_basis, janet_basis, reconstruct
export EliminantError, BadArgumentError, ParseError, UndefinedError, UnsupportedError, LimitError, CancelledError
export InternalError

include("library.jl")
include("context.jl")
include("types.jl")
include("native.jl")
include("matrices.jl")
include("functions.jl")
include("rings.jl")
include("terms.jl")
include("operators.jl")
include("printing.jl")
include("shortcuts.jl")
include("black_box.jl")
include("serialization.jl")

function __init__()
    C.bind(find_library())
    empty!(IDLE)
end

end
