using Nemo
import Eliminant
const El = Eliminant

S, (x, y) = polynomial_ring(QQ, ["x", "y"])
basis = El.groebner_basis(El.Poly.([x + y, x - y]))

@assert [El.to_ring(f, S) for f in basis] == [y, x]
