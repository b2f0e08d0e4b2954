@testset "files and streams" begin
    R, (x, y) = QQ["x", "y"]
    path = tempname()
    @test save_file([x^2 - y/3, y], path) == filesize(path) && load_file(path) == [x^2 - y/3, y]
    save_file(Basis([x^2 - y, y^2 - 1]), path)
    basis = load_file(path)
    save_file(Chain(x^3 + y, x^2 + 1, x), path)
    chain = load_file(path)
    write(path, read(path)[1:end-1])
    @test_throws ParseError load_file(path)
    rm(path)
    # They no longer need their file.
    @test normal_form(copied(basis), x^5) == x && normal_form(basis, 2) == 2
    @test repr(copied(chain)) == repr(Chain(x^3 + y, x^2 + 1, x))

    # The forms that the first release wrote.
    function written(type, contents)
        stream = Serialization.Serializer(IOBuffer())
        Serialization.serialize_type(stream, type)
        serialize(stream, contents)
        deserialize(seekstart(stream.io))
    end
    @test written(Poly, (R, Eliminant.Flat(x + y), Eliminant.Flat(R(3)))) == (x + y) / 3
    @test groebner(written(Basis, Basis([x, y - 1]).origin)) == [y - 1, x]
end

@testset "sums, maps and black boxes" begin
    R, (x, y) = QQ["x", "y"]
    @test sum([x, y, x]) == 2x + y && sum(Poly[]) == 0 && sum([x, R(1), Poly(2)]) == x + 3
    @test sum([x, y, x]; dims = 1) == [2x + y]
    @test solve_linear([x + y - 3, x - y - 1]) == [2, 1]
    @test sparse_matrix(2, 2, [2], [1], [x]) == [0 0; x 0]

    K, _ = polynomial_ring(QQ, []; parameters = ["s", "t"])
    @test reconstruct((p, (s, t)) -> big(s + 1) * invmod(t, p), K) == [K("(s + 1)/t")]
    @test_throws DomainError reconstruct((p, point) -> sqrt(-1), K)
    @test_throws BadArgumentError reconstruct((p, point) -> [1, 2], K)
end
