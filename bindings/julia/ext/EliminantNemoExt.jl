# Nemo's numbers. With these, the extension for AbstractAlgebra converts Nemo's polynomials and matrices too.
module EliminantNemoExt

import Eliminant
import Nemo

Eliminant.plain_number(c::Nemo.ZZRingElem) = BigInt(c)
Eliminant.plain_number(c::Nemo.QQFieldElem) = BigInt(numerator(c)) // BigInt(denominator(c))
Eliminant.plain_number(c::Union{Nemo.fpFieldElem,Nemo.FpFieldElem,Nemo.zzModRingElem,Nemo.ZZModRingElem}) =
    BigInt(Nemo.lift(c))

function Eliminant.plain_number(c::Nemo.FqFieldElem)
    Nemo.absolute_degree(parent(c)) == 1 || throw(Eliminant.UnsupportedError("only prime fields can be converted"))
    BigInt(Nemo.lift(Nemo.ZZ, c))
end

end
