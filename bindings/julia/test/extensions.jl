# The conversions to and from AbstractAlgebra and Nemo. nemo.jl runs this in a process of its own.

using Test
import AbstractAlgebra
import Eliminant

const AA = AbstractAlgebra
const El = Eliminant

@testset "AbstractAlgebra" begin
    for (theirs, ours) in [(AA.ZZ, El.ZZ), (AA.QQ, El.QQ), (AA.GF(7), El.GF(7))], names in (["x", "y"], "x")
        S, _ = AA.polynomial_ring(theirs, names)
        R = El.Ring(S)
        @test El.base_ring(R) == ours
        x = El.gen(R, 1)
        for f in (zero(R), (x - big(2)^70)^3, ours == El.ZZ ? x : x / 3)
            @test El.Poly(El.to_ring(f, S)) == R(El.to_ring(f, S)) == f
        end
        A = [x 1; 0 x^2]
        @test El.to_ring(El.to_ring(A, S), R) == A
    end
    # Variables are matched by name.
    S, (y, x) = AA.polynomial_ring(AA.QQ, ["y", "x"])
    @test El.to_ring(El.QQ["x", "y"][1]("x - y"), S) == x - y
end

Base.include(Module(), joinpath(@__DIR__, "..", "examples", "nemo.jl"))

# With both in use, a name that is imported from one of them is that one's.
using Nemo, Eliminant
using Eliminant: QQ, resultant
@test string(resultant(QQ["x"][2] - 3, QQ["x"][2]^2, 1)) == "9"
