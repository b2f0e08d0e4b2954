using Eliminant
using LinearAlgebra
using Serialization
using Test

const PACKAGE = dirname(@__DIR__)

"Runs another Julia with this package on its path."
julia(arguments::Cmd; environment...) = setenv(`$(Base.julia_cmd()) --startup-file=no $arguments`,
    merge(ENV, Dict("JULIA_LOAD_PATH" => "$PACKAGE:@stdlib"), Dict(string(k) => v for (k, v) in environment)))

"A matrix whose decomposition is never left to finish."
function slow_matrix()
    _, letters = polynomial_ring(ZZ, 'a':'l')
    [letters[abs(i - j)+1] for i in 1:12, j in 1:12]
end

copied(value) = (io = IOBuffer(); serialize(io, value); deserialize(seekstart(io)))

@testset "Eliminant on Julia $VERSION" begin
    include("values.jl")
    include("functions.jl")
    include("matrices.jl")
    include("exchange.jl")
    include("hosting.jl")
    include("nemo.jl")
    Base.include(Module(), joinpath(@__DIR__, "manual.jl"))
    Base.include(Module(), joinpath(PACKAGE, "examples", "quickstart.jl"))
end
