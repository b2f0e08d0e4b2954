using Eliminant

R, (x, y) = polynomial_ring(QQ, ["x", "y"])
f, g = x^2 + y^2 - 1, x*y - 1//2

@assert resultant(f, g, y) == x^4 - x^2 + 1//4
@assert factor(resultant(f, g, y)).multiplicities == [2]
@assert det([x 1; y x]) == x^2 - y
@assert groebner_basis([f, g]; timeout = 10) == [g, f, y^3 + x/2 - y]
@assert coefficients(g) == [1, -1//2] && exponent_vectors(g) == [[1, 1], [0, 0]]
