# One resultant over the integers, with its primes spread over workers: `julia -p 4 distributed.jl`, or
# `--machine-file` for several machines.

using Distributed
@everywhere using Eliminant

@everywhere function resultant_modulo(p, a, b, variable)
    R, _ = polynomial_ring(GF(p), symbols(parent(a)))
    a_p, b_p = R(a), R(b)
    # A prime that lowers a degree gives another determinant.
    lucky = degree(a_p, variable) == degree(a, variable) && degree(b_p, variable) == degree(b, variable)
    lucky ? resultant(a_p, b_p, variable) : nothing
end

is_prime(n) = all(d -> n % d != 0, 2:isqrt(n))

function distributed_resultant(a, b, variable)
    # The product of the 1-norms of the rows of the Sylvester matrix bounds every coefficient, so the result is proved.
    bound = sum(abs, coefficients(a))^degree(b, variable) * sum(abs, coefficients(b))^degree(a, variable)
    candidates = Iterators.Stateful(Iterators.filter(is_prime, 2^40-1:-2:3))
    primes, images = BigInt[], Poly[]
    while prod(primes) <= 2bound
        batch = collect(Iterators.take(candidates, ndigits(2bound ÷ prod(primes); base = 2) ÷ 39 + 1))
        for (p, image) in zip(batch, pmap(p -> resultant_modulo(p, a, b, variable), batch))
            image === nothing || (push!(primes, p); push!(images, parent(a)(image)))
        end
    end
    chinese_remainder(images, primes)
end

R, (x, y) = polynomial_ring(ZZ, ["x", "y"])
a, b = (3x + 1000y - 7)^9 + x*y, (x*y - 12345)^7 - y^3 + 2
@assert distributed_resultant(a, b, y) == resultant(a, b, y)
