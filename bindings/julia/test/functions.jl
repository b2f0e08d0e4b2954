# The generated methods: that arguments and results convert, not the mathematics again.

@testset "the package is well behaved" begin
    exported = filter(!=(:Eliminant), names(Eliminant))
    @test filter(name -> !haskey(Docs.meta(Eliminant), Docs.Binding(Eliminant, name)), exported) == []
    @test filter(name -> Base.isexported(Base, name) && getfield(Base, name) !== getfield(Eliminant, name), exported) == []
    foreign = [f for f in getfield.(Ref(Eliminant), exported) if f isa Function && parentmodule(f) !== Eliminant]
    ours(type) = Base.unwrapva(type) <: Union{Eliminant.Handle,AbstractArray{Poly}}
    pirates = [m for f in foreign for m in methods(f) if m.module === Eliminant && !any(ours, m.sig.parameters)]
    @test pirates == []
end

@testset "docstrings speak Julia" begin
    text(name) = join((join(doc.text) for doc in values(Docs.meta(Eliminant)[Docs.Binding(Eliminant, name)].docs)), "\n")
    of_c = r"elim_|ELIM_|NULL|\bhandles?\b|pointer|buffer|\bcontext\b|`count` \w+|\brecords?\b|is not 0|index 0|indices of the"
    @test [name => match(of_c, text(name)).match for name in names(Eliminant) if occursin(of_c, text(name))] == []
    @test occursin("Throws an `UndefinedError` for zero", replace(text(:factor), '\n' => ' '))
    @test occursin("count from 1", replace(text(:echelon), '\n' => ' ')) && occursin("janet(basis::Basis)", text(:janet))
end

@testset "polynomials, matrices and subresultants" begin
    R, (x, y) = ZZ["x", "y"]
    @test resultant(x + 2, x^3, x) == resultant(x + 2, x^3, :x) == resultant(x + 2, x^3, 1) == -8
    @test gcd(x^2 - y^2, 2x + 2y) == x + y && degree(x * y^2, y) == 2 && substitute(x - y, [x, y], [y, 1]) == y - 1
    @test factor(-2(x + y)^2) == (constant = -2, factors = [x + y], multiplicities = [2])
    @test interpolate(x, 0:2, [0, y, 4y]) == x^2 * y && chinese_remainder([2x, 3x], [3, 5]) == -7x
    t = GF(7)["t"][2]
    @test powermod(t, big(7)^30 + 1, t^2 + 1) == 6
    A = [0 x 1; 1 y 0]
    lu = fflu(A)
    @test lu.upper[1, :] == A[lu.row_order[1], lu.column_order] && lu.rank == rank(A) == 2
    @test iszero(A * nullspace(A)) && det(zeros(Poly, 0, 0)) == 1 && echelon(A).pivots == [1, 2]
    @test occursin("Pi", only(parse_warnings("x - Pi"))) && isempty(parse_warnings("x - Pi"; variables = ["x", "Pi"]))
    @test string(charpoly(A[:, 1:2], :t)) == "t^2 - t*y - x" && parse_system("a + b/2").ring == QQ["a", "b"][1]
    chain = Chain(x^3 + y, x^2 + 1, x)
    @test length(chain) == 2 && subresultant(chain, 1) == y - x && principal_coefficients(chain, 0:1) == [y^2 + 1, -1]
end

@testset "Laurent polynomials" begin
    R, (x, y) = QQ["x", "y"]
    f = Laurent(x) + Laurent(x)^-1
    @test f == parse_laurent(R, "x + 1/x") && string(f^2 - x) == "x^2 - x + 2 + x^(-2)" && to_poly(x * f) == x^2 + 1
    @test fraction(f / 2y) == (numerator = (x^2 + 1) / 2, denominator = x * y) && valuations(1 - f) == [-1, 0]
    @test substitute(f, [x], [inv(Laurent(x))]) == f && degree(derivative(f, x), x) == 0 && iszero(f - f)
    @test laurent_det([[f, 1], [1, f]]) == f^2 - 1 && factor(f).factors == [x^2 + 1] && hash(f) == hash(f * 1)
    @test to_poly(gcd(f, Laurent(x^4 - 1))) == x^2 + 1 && polynomial_ring(f) == R
    @test degree(to_ring(f, QQ["y", "x"][1]), :x) == 1
    @test_throws UndefinedError inv(f)
    @test_throws BadArgumentError resultant(x, f, x)
end

@testset "bases and series" begin
    R, (x, y) = QQ["x", "y"]
    basis = Basis([x^2, y^2])
    @test janet(basis) == (polynomials = [y^2, x^2, x * y^2], multiplicative_variables = [[y], [x, y], [y]])
    @test normal_form(basis, 3) == 3 && hilbert(basis).degree == 4 && polynomial_ring(basis) == R
    @test janet_basis([x^2, y^2]; algorithm = :buchberger) == janet(basis).polynomials && groebner(Basis(R, [])) == []
    row = only(fermat_coefficients(9, :symmetric, 90; label = "0,3,triv")).coefficients
    @test row isa Vector{BigInt} && row[end] > typemax(Int) && length(fermat_irreducibles(6)) == 19
    @test chevalley_weil(0, 1, false, fill([0, 1], 6), 4).coefficients == [0, 2, 0, 4]
    cover = only(fermat_ramification(6; label = "0,1,triv"))
    @test chevalley_weil(cover.quotient_genus, cover.dimension, cover.trivial, cover.branch_points, 9).coefficients ==
        only(fermat_coefficients(6, :canonical, 9; label = "0,1,triv")).coefficients
end

@testset "ideals and modules" begin
    R, (s, x, y) = QQ["s", "x", "y"]
    curve = eliminate([x - s^2, y - s^3], [s])
    @test groebner(curve) == groebner_basis([x^3 - y^2]; certify = true) && is_proved(certify(curve)) === true
    @test dimension(Basis([s, x])).independent_variables == [y] && radical_membership([x^2], x).member === true
    @test hilbert_values(Basis([s, x]), 4; weights = [1, 1, 2]) == [1, 0, 1, 0]
    @test division_multiplicative_variables([x^2, y^2], :janet) == [[s, x, y], [s, y]]
    @test lift(x * y + 1, [x]) == (cofactors = [y], remainder = 1) && iszero(syzygies([x y]'[:, :]) * [x, y])
    @test normal_forms(Submodule([x 0; 0 y]; order = :pot), [x + 1 y]) == [1 0]
    @test boolean_count_solutions([prod(GF(2)["a", "b"][2])]) == 3 && circuit_matrix("H").matrix == [1 1; 1 -1]
end

@testset "operators and linear systems" begin
    R, (x, y, dx, dy) = QQ["x", "y", "dx", "dy"]
    weyl = OperatorAlgebra(R)
    @test mul(weyl, dx, x) == parse(weyl, "dx*x") == x * dx + 1 && parametrize(weyl, [dx dy]).exact === true
    killing = differential_system(QQ["x", "y"][1], ["diff(u,x)", "diff(v,y)", "diff(u,y) + diff(v,x)"], [:u, :v])
    @test free_constants(killing) == 3 && functions(eliminate(killing, [:v])) == ["u"]
    @test size(series_solutions(killing, 1; point = [1, 1 // 2]).solutions) == (3, 2)
    leading = first.(terms(killing, janet(killing).forms))
    @test any(term -> term.function == "u" && term.orders == [1, 0] && term.numerator == 1, leading)
end

@testset "triangular sets and geometry" begin
    R, (x, y, z) = QQ["x", "y", "z"]
    @test only(triangular_decomposition([x * y]; inequations = [y]).components).main_variables == [x]
    @test only(dixon_resultant([x - y, x^2 - z], [x]).factors) == y^2 - z
    @test variable_graph([x * y, z]).edges == [[x, y]] && prove([x - 1, y - x^2, z], y - 1).verdict == "proved"
end

@testset "roots and power series" begin
    R, (x, y) = ZZ["x", "y"]
    root = real_roots(x^2 - 2; digits = 30)[2]
    @test root.lower isa Rational{BigInt} && root.lower^2 < 2 < root.upper^2 && sign_of(root.root, 2x - 3) == -1
    @test count_real_roots(x^2 - 2, 1 // 2, 2) == 1 && intersection_multiplicity([y^2 - x^3, y]) == 3
    @test only(solve_system([2x - 1, y^3 - 8]; certify = true).real)[1].lower == 1 // 2
    line = Series(1 - x, [x])
    @test truncate(inverse(line) * line + line - line, 5) == 1 && homogeneous_part(inverse(line), 7) == x^7
    dual = WeilAlgebra([QQ["e"][2]^2])
    @test evaluate(dual, "(1 + e)^3")[2].lower == 3 && hilbert(structure(tensor(dual, dual)).ideal).degree == 4
end
