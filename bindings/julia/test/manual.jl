# The fragments that the README and docs/julia.md show.

using Eliminant
reach = real_eliminate_quantifiers("exists x, y: x^2 + y^2 = 9 and (x - a)^2 + (y - b)^2 = 4")
@assert reach == "a^2 + b^2 >= 1 and a^2 + b^2 <= 25"

R, (x, y) = adjoin(QQ, "i: i^2 + 1")["x", "y"]
i, = algebraic_generators(R)
@assert coefficients((x + i*y)^2) == [1, 2i, -1]
