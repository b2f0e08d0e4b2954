"The message with which a call is refused."
refusal(call) = try call(); "" catch error; error isa BadArgumentError ? error.message : rethrow() end

@testset "rings" begin
    R, (x, y) = polynomial_ring(QQ, ["x", "y"])
    S, u = polynomial_ring(GF(big(2)^255 - 19), "u"; ordering = :lex, parameters = [:a])
    @test R == QQ["x", "y"][1] && hash(R) == hash(QQ[:x, :y][1]) && R != ZZ["x", "y"][1]
    @test (parent(x), base_ring(R), nvars(R), symbols(R), gen(R, 2), ordering(S)) == (R, QQ, 2, [:x, :y], y, :lex)
    @test characteristic(S) == big(2)^255 - 19 && string(u / only(parameters(S))) == "1/a*u"
    @test repr(R) == "QQ[x, y]" && repr([x / 2 - y^2]) == "Poly[-y^2 + 1/2*x]"
    @test R("2xy") == 2x * y && R(ZZ["y"][2]) == y && iszero(R()) && isone(one(R))
    @test Eliminant.version() == VersionNumber(match(r"version = \"(.*)\"", read("$PACKAGE/Project.toml", String))[1])
end

@testset "GF takes a prime" begin
    for n in (256, 9, 10, 1, 0, -7, true, big(2)^255 - 21)
        @test_throws BadArgumentError GF(n)
    end
    @test occursin("256", refusal(() -> GF(256))) && characteristic(GF(0xfb)) == 251
end

@testset "number fields, finite fields and residues" begin
    K = adjoin(QQ, "i: i^2+1")
    R, (x, y) = K["x", "y"]
    i, = algebraic_generators(R)
    f = (1 + i) * x^2 / 2 - i * y + big(2)^70
    @test K == adjoin(ZZ["i"][2]^2 + 1) && repr(R) == "QQ(i: i^2 + 1)[x, y]" && characteristic(R) == 0
    @test coefficients(f) == [(1 + i) / 2, -i, big(2)^70] && exponent_vectors(f) == [[2, 0], [0, 1], [0, 0]]
    @test length(f) == 3 && length(factor(x^2 + y^2).factors) == 2 && Int(i^2) == -1 && norm(1 + i) == 2
    @test to_poly(Laurent(i * x)^-1 * x) == -i && embeddings(R, [i])[2].values[1].im.upper >= 1
    @test_throws InexactError Rational{BigInt}.(coefficients(f))
    @test repr.([GF(2, 2), ZZ / 12, GF(7, 1), ZZ / 7]) == ["GF(2)(a: a^2 + a + 1)", "ZZ/12", "GF(7)", "GF(7)"]
    @test characteristic.([GF(3, 4), ZZ / 12]) == [3, 12] && adjoin(GF(2), "a: a^2 + a + 1") == GF(2, 2)
    for L in (K, adjoin(K, "b: 2b^2 - 3"), GF(2, 8), ZZ / 12), parameters in ([], ["t"])
        S, (u, v) = polynomial_ring(L, ["u", "v"]; parameters = parameters)
        g = sum([u, 5v, algebraic_generators(S)..., Eliminant.parameters(S)...])^5
        @test S(coefficients(g), exponent_vectors(g)) == g == sum(terms(g)) == copied(g) && hash(g) == hash(g + 0)
    end
    @test occursin("factor", refusal(() -> adjoin(QQ, "a: a^2 - 1")))
    for call in (() -> GF(4, 2), () -> GF(2, 0), () -> QQ / 2, () -> ZZ / 1, () -> adjoin(x * y), () -> x + QQ["x"][2])
        @test_throws BadArgumentError call()
    end
end

@testset "a name is kept whole or refused by name" begin
    R, (x, y) = QQ["x", "y"]
    for name in ("a b", "a,b", "x#1", "a,", "", "a(* b *)", "a\nb", "a+b", "a?", "1a", "a\0b")
        for call in (
            () -> QQ[name], () -> polynomial_ring(QQ, [name, "z"]), () -> polynomial_ring(QQ, "z"; parameters = [name]),
            () -> parse_system("1"; variables = [name]), () -> differential_system(R, "u", ["u", name]),
            () -> differential_system(R, "u", ["u"]; sources = [name]),
        )
            @test occursin(repr(name), refusal(call))
        end
    end
    @test occursin("a b", refusal(() -> charpoly([x y; y x], "a b")))
    @test string.(QQ["x[1, 2]", "x_{3}", "y'", :α, "u(1)"][2]) == ["x[1,2]", "x_3", "y'", "α", "u(1)"]
    @test length(parameters(polynomial_ring(QQ, "z"; parameters = "a, b")[1])) == 2
    @test parse_system("y"; coefficients = GF(7), variables = [x, y]).ring == GF(7)["x", "y"][1]
end

@testset "gcds and lcms of many" begin
    R, (x, y) = ZZ["x", "y"]
    f, g, h = 2x * (x + y), -4x^2 * y, 6x * y
    @test gcd([f, g]) == gcd(f, g, h) == gcd([f g; h 0]; threads = 1) == 2x && gcd(6, g) == gcd(6, f, g) == 2
    @test lcm([f, g]) == 4x^2 * y * (x + y) && lcm(f, g, h) == lcm(3, f, g) == 3 * lcm(f, g)
    @test gcd([g]) == gcd(g) == lcm([g]) == -g && gcd(Poly[]) == 0 && lcm(Poly[]) == 1
end

@testset "printing" begin
    R, (x, y) = QQ["x", "y"]
    basis = Basis([x^2 - y, x * y])
    printed = [
        basis => "Gröbner basis of 3 polynomials in QQ[x, y]: y^2, x*y, x^2 - y",
        Basis(R, []) => "Gröbner basis of 0 polynomials in QQ[x, y]",
        Chain(x^3 + y, x^2 + 1, 1) => "Chain of 2 subresultants in x over QQ[x, y]: x^3 + y, x^2 + 1",
        Submodule([x y]) => "Submodule with a basis of 1 row over QQ[x, y]: [x, y]",
        OperatorAlgebra(QQ["s", "dx"][1]; table = "dx(s) = s") => "Operator algebra on QQ[s, dx]: dx(s) = s",
        differential_system(R, "diff(u,x) = v", [:u, :v]) => "Linear system for u, v over QQ[x, y]: diff(u,x) - v = 0",
        real_roots(x^2 - 2)[2].root => "1.41421356237310",
        inverse(Series(1 - x, [x])) => "Power series over QQ[x, y]: x^3 + x^2 + x + 1 + O(degree 4)",
        y / Laurent(x) + 1 => "1 + x^(-1)*y",
        WeilAlgebra([x^2, y^3]) => "Weil algebra of dimension 6 on QQ[x, y]: x^2 = 0, y^3 = 0",
        Constructible([x * y], [x]) => "Constructible set in QQ[x, y]: V(y) \\ V(x)",
    ]
    for (value, text) in printed
        @test repr(value) == repr(copied(value)) == text
    end
    @test Set(typeof.(first.(printed))) == Set(values(Eliminant.OPAQUE_TYPES))
    screen(lines) = sprint(io -> show(IOContext(io, :limit => true, :displaysize => (lines, 80)), "text/plain", basis))
    @test screen(24) == "Gröbner basis of 3 polynomials in QQ[x, y]:\n  y^2\n  x*y\n  x^2 - y"
    @test endswith(screen(6), ":\n  y^2\n  and 2 more")
end

@testset "operators, equality and hashes" begin
    R, (x, y) = polynomial_ring(QQ, ["x", "y"])
    _, z = ZZ["z"]
    @test (x + y)^2 - (x - y)^2 == 4x * y && (x^2 - 1) / (1 + x) == x - 1 && -x // 2 == x * (-1 // 2)
    @test (x^2 ÷ (x + 1), x^2 % (x + 1), R(2)^-1, (x * y)(2, 1 // 3)) == (x - 1, 1, 1 // 2, 2 // 3)
    @test x != z && z^0 != 1 // 2 && big(10)^40 == R(big(10)^40) && R(typemax(UInt64)) == typemax(UInt64)
    @test length(Set([x + y, y + x, x])) == 2 && hash(R(3 // 4)) == hash(3 // 4) && hash(x - x) == hash(0)
    u, v = ZZ["x", "y"][2]
    @test u * v == x * y && hash(u * v) == hash(x * y) && parent(u + y) == R && resultant(u - v, x + y / 2, x) == 3y / 2
    @test BigInt(R(7)) == 7 && convert(Rational{Int}, R(1 // 3)) == 1 // 3 && Float64(R(1 // 4)) == 0.25
    @test_throws InexactError BigInt(x)
    @test [x 1; 0 y] isa Matrix{Poly} && [x 1; 0 y] * [1, x] == [2x, x * y] && x * [1, y] == [x, x * y]
    @test [x 1 // 2; 0 y] * [x 0; 2 y]' == [x^2 2x+y/2; 0 y^2] && sum(Poly[]) == 0 && [x, y] .^ 2 == [x^2, y^2]
end

@testset "terms in bulk" begin
    numbers = [big(3)^200, -big(2)^64, big(2)^63, -1]
    exponents = [[2, 1], [1, 1], [0, 1], [0, 0]]
    Z, (x, y) = ZZ["x", "y"]
    f = Z(reverse(numbers), reverse(exponents))
    @test f == Z("3^200 x^2 y - 2^64 x y + 2^63 y - 1") && length(f) == 4
    @test coefficients(f) isa Vector{BigInt} && coefficients(f) == numbers && exponent_vectors(f) == exponents
    Q, _ = QQ["x", "y"]
    fractions = numbers .// [2, 7, big(5)^50, 1]
    @test coefficients(Q(fractions, exponents)) == fractions && sum(terms(Q(fractions, exponents))) == Q(fractions, exponents)
    @test coefficients(GF(7)["x", "y"][1](numbers, exponents)) == mod.(numbers, 7)
    @test isempty(coefficients(Q(0))) && Q([], []) == 0 && monomials(2x + 3) == [x, 1]
    P, t = polynomial_ring(QQ, "t"; parameters = ["a"])
    a = only(parameters(P))
    g = (a + 1) / a * t^2 + a^2
    @test coefficients(g) == [(a + 1) / a, a^2] && P(coefficients(g), exponent_vectors(g)) == g && length(g) == 2
    @test_throws BadArgumentError Z([1], [[1]])
    @test_throws BadArgumentError Z([1], [[1, -1]])
end

@testset "errors" begin
    R, (x, y) = ZZ["x", "y"]
    @test_throws UndefinedError x / 0
    @test_throws UndefinedError x + 1 // 2
    @test_throws ParseError R("x +")
    @test_throws BadArgumentError GF(10)["x"]
    @test_throws BadArgumentError x + GF(7)["x", "y"][2][1]
    @test_throws BadArgumentError resultant(x, y, x + y)
    @test_throws BadArgumentError resultant(x, 0.5, 1)
    @test_throws BadArgumentError mul(x, y; algorithm = :guess)
    @test_throws LimitError R(2)^(10^12)
    @test_throws LimitError fflu(slow_matrix(); timeout = 0.05)
    @test_throws LimitError with_options(() -> fflu(slow_matrix()); memory = 10_000)
    @test sprint(showerror, UndefinedError("why")) == "UndefinedError: why" && x * y == mul(x, y; algorithm = :heap)
end

@testset "serialisation" begin
    R, (x, y) = polynomial_ring(QQ, ["x", "y"]; ordering = "weighted(2,1)", parameters = ["a"])
    values = (R, R("x^2/(a + 1) - 3^100/7*y"), [x 1; 0 y], GF(5)["t"][2], zero(R))
    @test copied(values) == values && copied([x 1])[2] + y == y + 1 && deepcopy(values) == values
    basis = Basis([x^2 - y, y^2])
    @test groebner(copied(basis)) == groebner(basis)
    @test subresultants(copied(Chain(x^3 + y, x^2 + 1, x))) == [y^2 + 1, y - x]
end
