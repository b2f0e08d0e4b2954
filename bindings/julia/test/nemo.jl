# Use beside Nemo and AbstractAlgebra. Where they are not installed, stand-ins of the same identity take their place.

if VERSION >= v"1.9"
    @testset "beside Nemo" begin
        others = Base.find_package("Nemo") === nothing ? [joinpath(@__DIR__, "stand_ins")] : Base.load_path()
        path = join([PACKAGE; others; "@stdlib"], Sys.iswindows() ? ";" : ":")
        command = julia(`--compile=min $(joinpath(@__DIR__, "extensions.jl"))`; JULIA_LOAD_PATH = path)
        @test success(pipeline(command; stderr = stderr))
    end
end
