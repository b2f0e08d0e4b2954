# Arrays of polynomials in Julia's linear algebra. Its own methods pivot by magnitude and divide, so what needs
# elimination goes to the library, whatever the form of the matrix.

using LinearAlgebra: UniformScaling

# LinearAlgebra has methods for these forms with any element. Ours must name them too, or calls would be ambiguous.
const FORMS = Any[AbstractMatrix{Poly}, StridedMatrix{Poly}]
for form in (:Diagonal, :Bidiagonal, :Tridiagonal, :SymTridiagonal)
    push!(FORMS, getfield(LinearAlgebra, form){Poly})
end
for form in (:Adjoint, :Transpose, :Symmetric, :Hermitian, :UpperTriangular, :LowerTriangular, :UnitUpperTriangular,
    :UnitLowerTriangular, :UpperHessenberg)
    push!(FORMS, getfield(LinearAlgebra, form){Poly}, getfield(LinearAlgebra, form){Poly,<:StridedMatrix{Poly}})
end

dense(A::AbstractArray) = Poly[entry for entry in A]

# Extends a function of a `Matrix{Poly}` to every form. Those that we share with LinearAlgebra take the matrix alone.
macro any_matrix(f)
    isdefined(LinearAlgebra, f) && getfield(LinearAlgebra, f) === getfield(__module__, f) ||
        return esc(:($f(A::AbstractMatrix{Poly}, rest...; options...) = forward($f, A, rest...; options...)))
    esc(Expr(:block, [:($f(A::$form; options...) = $f(dense(A); options...)) for form in FORMS]...))
end

# A `Matrix{Poly}` gets here only with the wrong number of arguments.
forward(f, A, rest...; options...) =
    A isa Matrix{Poly} ? throw(MethodError(f, (A, rest...))) : f(dense(A), rest...; options...)

# The quotient of a matrix by a denominator that is coprime to it, in the smallest ring that holds it.
function divided(matrix::Matrix{Poly}, denominator::Poly)
    R = denominator.ring
    is_unit = is_constant(denominator) && (R.coefficients != ZZ || denominator in (1, -1))
    S = is_unit ? R : is_constant(denominator) ? over_field(R) : fractions_of(R)
    dense(matrix ./ S(denominator))
end

function left_quotient(A::AbstractMatrix, B::AbstractVecOrMat)
    size(A, 1) == size(B, 1) || throw(DimensionMismatch("the sides have $(size(A, 1)) and $(size(B, 1)) rows"))
    solution = solve(dense(A), reshape(dense(B), size(B, 1), size(B, 2)))
    X = divided(solution.matrix, solution.denominator)
    B isa AbstractVector ? vec(X) : X
end

function inverse_matrix(A::AbstractMatrix)
    LinearAlgebra.checksquare(A)
    parts = inverse(dense(A))
    divided(parts.matrix, parts.denominator)
end

for form in FORMS
    @eval Base.inv(A::$form) = inverse_matrix(A)
    for side in (Vector, Matrix)
        @eval Base.:\(A::$form, B::$side{<:Union{Poly,Exact}}) = left_quotient(A, B)
    end
end
# A structured matrix with a right side of another form is left to LinearAlgebra, which has a method for each pair.
for form in (Matrix{Poly}, SubArray{Poly,2}, LinearAlgebra.Adjoint{Poly,Matrix{Poly}},
    LinearAlgebra.Transpose{Poly,Matrix{Poly}})
    for side in (AbstractVecOrMat, Vector, Matrix)
        @eval Base.:\(A::$form, B::$side{<:Union{Poly,Exact}}) = left_quotient(A, B)
    end
end
Base.:\(A::Matrix{<:Exact}, B::AbstractVecOrMat{Poly}) = left_quotient(A, B)

Base.:*(A::Matrix{Poly}, B::Matrix{Poly}) = mul(A, B)::Matrix{Poly}
for operator in (:*, :/)
    @eval Base.$operator(A::AbstractArray, f::Poly) = broadcast($operator, A, f)
end
Base.:*(f::Poly, A::AbstractArray) = f .* A

# As an entry of a matrix, a polynomial is a real scalar.
for f in (:transpose, :adjoint, :conj, :real)
    @eval Base.$f(f::Poly) = f
end
Base.isreal(::Poly) = true
for (part, type) in (:symmetric => :symmetric_type, :hermitian => :hermitian_type)
    @eval LinearAlgebra.$part(f::Poly, ::Symbol = :U) = f
    @eval LinearAlgebra.$type(::Type{Poly}) = Poly
end
LinearAlgebra.dot(a::Poly, b::Union{Poly,Exact}) = a * b
LinearAlgebra.dot(a::Exact, b::Poly) = a * b

# LinearAlgebra forms `A + I` by adding `I` to each entry of the diagonal.
for operator in (:+, :-)
    @eval Base.$operator(f::Poly, J::UniformScaling{<:Exact}) = $operator(f, J.λ)
    @eval Base.$operator(J::UniformScaling{<:Exact}, f::Poly) = $operator(J.λ, f)
end

# `f*I`, as in `x*I - A`. A `UniformScaling` can hold only a `Number`.
struct Scaling
    factor::Poly
end

Base.:*(f::Poly, J::UniformScaling{<:Exact}) = Scaling(f * J.λ)
Base.:*(J::UniformScaling{<:Exact}, f::Poly) = f * J
Base.:*(J::Scaling, A::AbstractArray) = J.factor * A
Base.:*(A::AbstractMatrix, J::Scaling) = A * J.factor
Base.:-(J::Scaling) = Scaling(-J.factor)
Base.show(io::IO, J::Scaling) = print(io, "(", J.factor, ")*I")

like(A::AbstractMatrix, J::Scaling) = J.factor * Matrix(LinearAlgebra.I, LinearAlgebra.checksquare(A), size(A, 2))

for operator in (:+, :-)
    @eval Base.$operator(A::AbstractMatrix, J::Scaling) = $operator(A, like(A, J))
    @eval Base.$operator(J::Scaling, A::AbstractMatrix) = $operator(like(A, J), A)
end
Base.:(==)(A::AbstractMatrix, J::Scaling) = size(A, 1) == size(A, 2) && A == like(A, J)
Base.:(==)(J::Scaling, A::AbstractMatrix) = A == J
