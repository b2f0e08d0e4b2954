# Stands in for Nemo: rationals of its own type, the names of its other numbers, and a few of the names that we share.
module Nemo

import AbstractAlgebra
using AbstractAlgebra: polynomial_ring

export QQ, polynomial_ring, resultant

for name in (:ZZRingElem, :fpFieldElem, :FpFieldElem, :zzModRingElem, :ZZModRingElem, :FqFieldElem)
    @eval struct $name end
end

struct QQField <: AbstractAlgebra.Field end
struct QQFieldElem
    value::Rational{BigInt}
end
const QQ = QQField()

(::QQField)(n) = QQFieldElem(n)
Base.numerator(c::QQFieldElem) = numerator(c.value)
Base.denominator(c::QQFieldElem) = denominator(c.value)
Base.:-(c::QQFieldElem) = QQ(-c.value)
Base.://(a::QQFieldElem, b::QQFieldElem) = QQ(a.value // b.value)
Base.:(==)(a::QQFieldElem, b::QQFieldElem) = a.value == b.value

function resultant end

end
