# Calls every procedure of the package. Run `maple -q test.mpl` in this folder, with ELIMINANT_LIBRARY set.

# By default Maple goes on after an error, and would skip the check that raised it.
interface(errorbreak = 2):
read "Eliminant.mpl":
E := Eliminant:
read "examples.mpl":
outcomes := table():

same := proc(a, b)
    local i, j;
    if type(a, 'Matrix') then same([seq([seq(a[i, j], j = 1 .. upperbound(a, 2))], i = 1 .. upperbound(a, 1))], b)
    elif type(a, 'list') and type(b, 'list') then nops(a) = nops(b) and not member(false, [seq(same(a[i], b[i]), i = 1 .. nops(a))])
    elif type([a, b], 'list'('ratpoly'('radalgnum'))) then evalb(normal(a - b) = 0)
    else evalb(a = b)
    end if;
end proc:

expect := proc(found, wanted)
    outcomes[numelems(outcomes) + 1] := same(found, wanted);
    if not outcomes[numelems(outcomes)] then printf("check %d: %a is not %a\n", numelems(outcomes), found, wanted); end if;
end proc:

# The start of the message of the error that a procedure raises.
failure := proc(action)
    try action();
    catch "bad argument": return "bad argument";
    catch "parse error": return "parse error";
    catch "undefined": return "undefined";
    catch "limit reached": return "limit reached";
    catch "time expired": return "time expired";
    catch: return "other";
    end try;
    "none";
end proc:

# Names: indexed, local, quoted, and assigned.
expect(E:-Resultant(u[1]^2 - u[2, a], u[1] - u, u[1]), u^2 - u[2, a]):
twin := convert(x, '`local`'):
expect(E:-Multiply(twin + x, twin - x), twin^2 - x^2):
expect(E:-Derivative(`a b`^2*`in` + name_1*`a b`, `a b`), 2*`a b`*`in` + name_1):
w := 5:
product_with_w := E:-Multiply('w' + 1, 'w' - 1):
w := 'w':
expect(product_with_w, w^2 - 1):
t := 7:
series_in_t := E:-FermatSeries(6, "canonical", label = "0,1,triv")[1]:-numerator:
expect(nops(indets(series_in_t, 'name')), 1):
t := 't':

# Names of the library that Maple would read as something else.
for spelling in ["I", "to", "by", "end", "x(1)", "x(1,2)[3]", "y'", "infinity", "undefined", "α"] do
    parsed := E:-ParseSystem(cat(spelling, "^2 + 1")):-polynomials[1];
    unknown := op(indets(parsed, 'name'));
    expect([convert(unknown, 'string'), parsed, E:-Derivative(parsed, unknown)], [spelling, unknown^2 + 1, 2*unknown]);
end do:
expect(E:-ParseSystem("x[1]*to[2,3] - x[1]"):-polynomials, [x[1]*`to`[2, 3] - x[1]]):
expect(E:-ParsePolynomial("to*x(1) - by", [`to`, `by`, `x(1)`]), `to`*`x(1)` - `by`):
expect(E:-CharacteristicPolynomial(Matrix([[x]]), "do"), `do` - x):
listed := [5, 6]:
expect(type(E:-ParseSystem("listed[1]"):-polynomials[1], 'name'), true):

# A name is kept whole, or refused by name.
for spelling in ["a b", "a,b", "x#1", ""] do
    expect(failure(() -> E:-DifferentialSystem("u", [u, spelling], [x])), "bad argument");
    expect(evalb(searchtext(sprintf("%a is not one name", spelling), StringTools:-FormatMessage(lastexception[2 .. -1])) > 0), true);
end do:
expect(nops(E:-PdeFunctions(E:-DifferentialSystem([], [`a b`, "v[1, 2]"], [x]))), 2):

# Errors, limits and interrupts leave everything usable.
slow := proc() E:-FFLU(Matrix(12, 12, (i, j) -> c[abs(i - j)]), _rest); end proc:
expect(failure(() -> E:-DivExact(x, 0)), "undefined"):
expect(failure(() -> E:-Resultant(x, y, 2)), "bad argument"):
expect(failure(() -> E:-Multiply(x, y, algorithm = "guess")), "bad argument"):
expect(failure(() -> E:-Factor(x, characteristic = 10)), "bad argument"):
expect(failure(() -> E:-ParsePolynomial("x +", [x])), "parse error"):
expect(failure(() -> E:-Neg(sin(x))), "other"):
expect(failure(() -> E:-Neg(x, colour = 1)), "other"):
expect(failure(() -> slow(timeout = 0.2)), "limit reached"):
expect(failure(() -> slow(memory = 10000)), "limit reached"):
expect(failure(() -> timelimit(2, slow(threads = 1))), "time expired"):
E:-Configure(threads = 2, seed = 1):
expect(nops(E:-Version()), 3):

# Polynomials.
expect(E:-Add(x/2, 2^70), x/2 + 2^70):
expect(E:-Sub(x/(a + 1), x), -a*x/(a + 1)):
expect(E:-Neg(x = y), y - x):
expect(E:-Pow(x + 1, 7, characteristic = 7), x^7 + 1):
expect(E:-Multiply(x + 1, x - 1, algorithm = heap), x^2 - 1):
expect(E:-DivExact(x^2 - 1, 2*x + 2), x/2 - 1/2):
expect(E:-DivRem(x^2, 2*x + 1):-remainder, 1/4):
expect(E:-PseudoDivRem(x^2, y*x + 1, x):-quotient, y*x - 1):
expect(E:-Evaluate(x^2 + y, [2, 3], [x, y]), 7):
expect(E:-Substitute(x^2 + y, [x, y], [y, x]), y^2 + x):
expect([E:-Degree(x^2*y, y), E:-TotalDegree(x^2*y)], [1, 3]):
expect(E:-Coefficient(x^2*y + x, x, 2), y):
expect(E:-Coefficients(x^2*y + 3, x), [3, 0, y]):
expect(E:-LeadingCoefficient(2*x + 3*y^2, plex(x, y)), 2):
expect([E:-Numerator(x/2 + 1/3), E:-Denominator(x/2 + 1/3)], [3*x + 2, 6]):
expect([E:-Content(4*x + 6):-content, E:-ContentIn(x*y + y, x):-content], [2, y]):
expect(E:-ToRing(9*x, characteristic = 7), 2*x):
expect([E:-Gcd(4*x^2 - 1, 4*x + 2), E:-Lcm(x*y, x^2)], [2*x + 1, x^2*y]):
expect(E:-GcdCofactors(x^2 - 1, x + 1):-cofactors, [x - 1, 1]):
expect(E:-ExtendedGcd(x + 1, x, x):-u, 1):
expect([E:-Factor(-2*(x + y)^2):-constant, E:-SquareFree(x^3 + x^2):-multiplicities], [-2, [1, 2]]):
expect(E:-EvaluateMany(x^2, x, [1, 2, 3]), [1, 4, 9]):
expect(E:-Interpolate(x, [0, 1, 2], [0, 1/2, 2]), x^2/2):
expect(E:-InterpolateSparse([1, 12], [x, y]), x^2*y):
expect(E:-TaylorShift(x^2, x, 1), (x + 1)^2):
expect(E:-PowMod(x, 7^30 + 1, x^2 + 1, characteristic = 7), 6):
expect(E:-ChineseRemainder([2*x, 3*x], [3, 5]), -7*x):
expect(E:-ReconstructRationals(51*x, 101), x/2):
expect(E:-ParseSystem("2x + y, x y"):-polynomials, [2*x + y, x*y]):
expect([nops(E:-ParseWarnings("x - Pi")), nops(E:-ParseWarnings("x - y"))], [1, 0]):
expect([E:-ParsePolynomial("2xy", [x, y]), E:-ParsePolynomials("x; y", [x, y])], [2*x*y, [x, y]]):

# Algebraic numbers, finite fields and residues.
expect([E:-Multiply(x + I, x - I), E:-Pow(1 + I, 3), E:-Gcd(x^2 - 2, x^2 + sqrt(2)*x)], [x^2 + 1, 2*I - 2, x + sqrt(2)]):
expect([E:-Pow(2^(1/3)*x, 3), E:-Pow(x + 2^(1/3), 1), E:-Norm(x - sqrt(3))], [2*x^3, x + 2^(1/3), x^2 - 3]):
expect(E:-Multiply(sqrt(2) + sqrt(6), sqrt(3)), E:-Multiply(sqrt(2), 3 + sqrt(3))):
expect({op(E:-Factor(x^2 + 1, names = [I]):-factors)}, {x + I, x - I}):
alpha := RootOf(_Z^2 + _Z + 1):
beta := RootOf(_Z^2 - alpha - 3):
expect([E:-Pow(alpha*x, 2), E:-Pow(beta, 2), E:-Pow(alpha, 2, characteristic = 2)], [-(alpha + 1)*x^2, alpha + 3, alpha + 1]):
expect(E:-GroebnerBasis([alpha*x - 1, y - I*x], plex(y, x))[1], x + alpha + 1):
expect([E:-Pow(a*x, 2, over = "GF(4)"), E:-Multiply(3*x, 4*x + 1, over = "Z/12")], [(a + 1)*x^2, 3*x]):
expect(E:-ParseSystem("x - sqrt(8)"):-polynomials, [x - 2*sqrt(2)]):
expect(E:-LaurentToPoly(E:-LaurentPow(E:-LaurentNew(I, [x]), -1)), -I):
expect([failure(() -> E:-Neg(RootOf(_Z^2 - 1))), failure(() -> E:-Neg(sqrt(2), characteristic = 7))], ["bad argument", "parse error"]):

# Matrices.
A := E:-ParseMatrix("[[0, x], [1, y]]", [x, y]):
expect([E:-Determinant(A), E:-Rank(A), E:-Determinant(Matrix(0, 0, (i, j) -> 0))], [-x, 2, 1]):
expect([E:-FFLU(A):-rank, {op(E:-FFLU(A):-row_order)}], [2, {1, 2}]):
expect(E:-MatrixMultiply(A, E:-Transpose(A)), [[x^2, x*y], [x*y, y^2 + 1]]):
expect([E:-RankProfile(Matrix([[0, 1], [0, 2]])):-columns, E:-Echelon(Matrix([[0, 1], [0, 2]])):-pivots], [[2], [2]]):
expect(E:-MatrixMultiply(Matrix([[x, y]]), E:-NullSpace(Matrix([[x, y]]))), [[0]]):
expect(E:-LinearSolve(A, Matrix([[x], [y]])):-matrix, [[0], [1]]):
expect([E:-MatrixInverse(A):-matrix, E:-Adjugate(A):-denominator], [[[-y, x], [1, 0]], -x]):
expect(E:-CharacteristicPolynomial(A, l[1]), l[1]^2 - y*l[1] - x):
expect(E:-ParseMatrices("[[a]] [[1/2, b]]"), [[[a]], [[1/2, b]]]):

# Subresultants.
expect([E:-Resultant(x + 2, x^3, x), E:-Discriminant(x^2 + b*x + c, x)], [-8, b^2 - 4*c]):
expect(E:-SubresultantChain(x^3 + a, x^2 + 1, x), [a^2 + 1, a - x]):
expect(E:-SturmHabicht(x^2 - 1, x), [4, 2*x, x^2 - 1]):
expect(E:-SylvesterMatrix(x + a, x + b, x), [[1, a], [1, b]]):
expect([E:-BezoutMatrix(x + a, x + b, x), E:-HybridBezoutMatrix(x + a, x + b, x)], [[[b - a]], [[b - a]]]):
chain := E:-ChainNew(x[1]^3 + a, x[1]^2 + 1, x[1]):
expect([E:-ChainLength(chain), E:-ChainGet(chain, 1), E:-ChainSelect(chain, [0])], [2, a - x[1], [a^2 + 1]]):
expect([E:-ChainPrincipalCoefficients(chain, [1]), E:-ChainCofactors(chain, 1):-v], [[-1], -x[1]]):
E:-Release(chain):
expect(failure(() -> E:-ChainAll(chain)), "other"):

# Bases.
expect(E:-JanetBasis({x^2 - 1, y^2 = a}, tdeg(x, y)), [y^2 - a, x^2 - 1, x*y^2 - a*x]):
expect(E:-GroebnerBasis([x^2 + y^2 - 1, x - y], plex(x, y), algorithm = "buchberger"), [y^2 - 1/2, x - y]):
expect(E:-GroebnerBasis([x - y^2], lexdeg([x], [y])), [x - y^2]):
expect(E:-GroebnerBasis([x - y^2], prod(tdeg(y), grlex(x))), [y^2 - x]):
expect(E:-GroebnerBasis([x - y^2], wdeg([3, 1], [x, y])), [x - y^2]):
expect(E:-GroebnerBasis([x - y^2], 'matrix'([[0, 1], [1, 0]], [x, y])), [y^2 - x]):
expect([E:-NormalForm(b*x^3, [x^2 - 2], tdeg(x)), E:-NormalForm([x^2], [x^2 - 2], tdeg(x))], [2*b*x, [2]]):
expect(E:-HilbertSeries([x*y], tdeg(x, y), s), (1 + s)/(1 - s)):
basis := E:-BasisNew([x^2, y^2], tdeg(x, y)):
expect([E:-BasisJanet(basis):-multiplicative_variables, E:-BasisRing(basis):-variables], [[[y], [x, y], [y]], ["x", "y"]]):

expect([E:-BasisIsProved(E:-BasisCertify(basis)), E:-GroebnerBasis([2*x], [x], certify = true)], [true, [x]]):
expect([E:-BasisMonomials(basis), E:-BasisMultiplicationMatrix(E:-BasisNew([x^2 - 3]), x)], [[1, y, x, x*y], [[0, 3], [1, 0]]]):

# Ideals and involutive structure.
expect(E:-BasisGroebner(E:-IdealEliminate([x - s^2, y - s^3], [s])), [x^3 - y^2]):
expect(map(E:-BasisGroebner, [E:-IdealIntersection([x], [y]), E:-IdealQuotient([x^2*y], [x]), E:-IdealSaturation([x^2*y], [x])]),
    [[x*y], [x*y], [y]]):
expect([E:-IdealRadicalMembership([x^2], x):-member, E:-BasisDimension(E:-BasisNew([x], [x, y[1]]), names = y[1]):-dimension], [true, 1]):
expect(E:-BasisDimension(E:-BasisNew([x], [x, y[1]])):-independent_variables, [y[1]]):
expect([E:-BasisHilbertValues(basis, 4), E:-BasisHilbertValue(basis, 3, weights = [1, 2])], [[1, 2, 1, 0], 1]):
expect([E:-BasisHilbertNumerator(basis), E:-BasisHilbertQuasiPolynomial(basis)], [(1 - t^2)^2, [0]]):
expect([E:-BasisInvolutive(basis, thomas):-polynomials[1], E:-BasisRegularity(basis):-regularity], [y^2, 2]):
expect([E:-BasisComplement(basis):-multiplicative_variables[1], E:-BasisPommaretCoordinates(basis):-substitution], [[], [x, y]]):
expect(E:-DivisionMultiplicativeVariables([x^2, y^2], janet, [x, y]), [[x, y], [y]]):
expect([E:-DivisionConstructivity(janet, [x, y]):-verdict, E:-DivisionWitness([x, y], janet):-verdict], ["constructive", "constructive"]):
expect(E:-DivisionConstructivity("weighted(2,1,3)", [x, y, z]):-variable, z):
expect([E:-BooleanGroebner([x*y + 1], characteristic = 2), E:-BooleanCountSolutions([x*y], characteristic = 2)], [[y + 1, x + 1], 3]):
expect([E:-BooleanNormalForms([x + 1], [x*y^2], characteristic = 2), E:-BooleanSolutions([x + 1], 5, characteristic = 2)], [[y], ["1"]]):
expect([E:-CircuitMatrix("H"):-matrix, E:-CircuitAmplitude("H", "1", "1"):-amplitude], [[[1, 1], [1, -1]], -1]):
expect(nops(E:-CircuitPolynomials("H C / 1 N"):-equations), 2):

# Modules, operators and linear systems.
column := Matrix([[x], [y]]):
submodule := E:-ModuleNew(column, order = "pot"):
expect([E:-ModuleGroebner(submodule), E:-ModuleJanet(submodule):-multiplicative_variables], [[[y], [x]], [[y], [x, y]]]):
expect(E:-ModuleIsProved(submodule), true):
expect([E:-ModuleNormalForms(submodule, Matrix([[x + 1]])), E:-ModuleHilbert(submodule):-degree], [[[1]], 1]):
expect([E:-MatrixMultiply(E:-Syzygies(column), column), E:-Resolution(column):-minimal, nops(E:-Betti(column))], [[[0]], true, 3]):
expect([E:-Lift(x*y + 1, [x]):-cofactors, E:-MatrixLift(column, Matrix([[x + 2]])):-remainders], [[y], [[2]]]):
weyl := E:-AlgebraNew([x, y, dx, dy]):
gradient := E:-AlgebraParseMatrix(weyl, "dx, dy"):
expect([E:-AlgebraMul(weyl, dx, x), E:-AlgebraParse(weyl, "dx*x"), E:-AlgebraRing(weyl):-order], [x*dx + 1, x*dx + 1, "degrevlex"]):
expect([E:-AlgebraMatmul(weyl, E:-AlgebraLeftKernel(weyl, gradient), gradient), E:-AlgebraAdjoint(weyl, gradient)], [[[0]], [[-dx, -dy]]]):
expect([E:-ModuleGroebner(E:-AlgebraLeftModule(weyl, Matrix([[x], [dx]]))), E:-AlgebraLift(weyl, gradient, gradient):-remainders], [[[1]], [[0], [0]]]):
divergence := Matrix([[dx, dy]]):
expect([E:-AlgebraParametrize(weyl, divergence):-exact, E:-AlgebraMatmul(weyl, divergence, E:-AlgebraRightKernel(weyl, divergence))], [true, [[0]]]):
expect(upperbound(E:-AlgebraIntersection(weyl, gradient, gradient), 1), 2):
killing := E:-DifferentialSystem(['diff'(u(x, y), x), 'diff'(v(x, y), y), 'diff'(u(x, y), y) = -'diff'(v(x, y), x)], [u, v], [x, y]):
expect([E:-PdeFreeConstants(killing), E:-PdeIsConsistent(killing), E:-PdeFunctions(killing)], [3, true, ["u", "v"]]):
expect([nops(E:-PdeEquations(killing)), E:-PdeHilbert(killing):-degree, E:-PdeDenominators(killing)], [3, 3, []]):
expect([E:-PdeNormalForms(killing, "diff(u,y,y)"), E:-PdeParametricDerivatives(killing):-multiplicative_variables], [["0"], [[], [], []]]):
expect([E:-PdeJanet(E:-PdeEliminate(killing, [v])):-forms[1], E:-PdeRing(killing):-variables], ["diff(u,x)", ["x", "y"]]):
expect(E:-PdeSeriesSolutions(E:-DifferentialSystem("diff(u,x) = u", u, [x]), 2):-solutions, [[1 + x + x^2/2]]):
expect(nops(E:-PdeEquations(E:-PdeCompatibility(E:-DifferentialSystem("diff(u,x), diff(u,y)", u, [x, y])))), 1):
scheme := E:-DifferenceSystem("(u(n+1,j) - u(n,j))/k + (u(n,j) - u(n,j-1))/h", u, [n, j], parameters = [k, h]):
expect([nops(E:-PdeApproximation(scheme, [t, x], [k, h], 3)[1]), nops(E:-PdeParabolicForm(scheme, [t, x], [k, h])[1])], [3, 2]):
term := E:-PdeTerms(scheme, E:-PdeEquations(scheme))[1][1]:
expect([term:-function, term:-orders, term:-numerator/term:-denominator], ["u", [1, 1], 1/k]):
expect([E:-PdeTerms(killing, "x/y")[1][1]:-function, E:-PdeTerms(killing, []), E:-ModuleRing(submodule):-order], ["", [], "degrevlex"]):

# Triangular sets and geometry.
expect(E:-TriangularDecomposition([x*y], inequations = [y]):-components[1]:-main_variables, [x]):
expect([E:-CharacteristicSet([x - y, x + y]), E:-PseudoRemainder(x^2, [x - y])], [[y, x], y^2]):
expect([E:-VariableGraph([x*y, z]):-edges, {op(E:-ProjectionOrder([x^3*y], heuristic = brown))}], [[[x, y]], {x, y}]):
expect(E:-MccallumProjection([x^2 - y], x), [y]):
expect([E:-DixonResultant([x - a, x^2 - b], [x]):-factors[1], upperbound(E:-DixonMatrix([x - a, x - b], [x]):-matrix, 1)], [a^2 - b, 1]):
expect([E:-Prove([a*x - a, y = x^2], y - 1, [x, y]):-verdict, E:-Discover([x^2 - a], x - b, [x])], ["proved", [[b^2 - a]]]):
expect(E:-ConstructionAnswer("point A B; prove collinear(A, B, midpoint(A, B))"):-finding:-verdict, "proved"):
expect(E:-ConstructionAnswer("point A B C; prove collinear(A, B, C)"):-finding:-counterexample[1]:-name, "A"):
expect(E:-ConstructionAnswer("A = point(0, 0); point P; assume length(P, A) = 2; locus P"):-finding[1]:-equations, [x^2 + y^2 - 4]):
pappus := "collinear(A,B,C), collinear(D,E,F), collinear(A,E,P), collinear(B,D,P), collinear(A,F,Q), collinear(C,D,Q),":
pappus := cat(pappus, "collinear(B,F,R), collinear(C,E,R), collinear(P,Q,R)"):
expect(E:-CheckIncidence(pappus, E:-ProveIncidence(pappus):-certificate):-verdict, "proved"):

# Constructible sets.
axes := E:-ConstructibleNew([x*y], [1], [x, y]):
punctured := E:-ConstructibleDifference(axes, E:-ConstructibleNew([x], [1], [x, y])):
first_piece := object -> [E:-ConstructiblePieces(object)[1]:-zero, E:-ConstructiblePieces(object)[1]:-not_all_zero]:
expect(map(first_piece, [E:-ConstructibleUnion(axes, punctured), E:-ConstructibleIntersection(axes, punctured)]), [[[x*y], [1]], [[y], [x]]]):
expect([first_piece(E:-ConstructibleProjection(punctured, [y])), E:-ConstructibleIsProved(axes), E:-ConstructibleRing(axes):-coefficients], [[[], [x]], true, "Q"]):

# Laurent polynomials.
quotient_of := proc(object) E:-LaurentFraction(object):-numerator / E:-LaurentFraction(object):-denominator; end proc:
laurent := expression -> E:-ParseLaurent(expression, [x, y]):
ends := laurent(x + 1/x):
expect(map(quotient_of, [E:-LaurentAdd(ends, laurent(y)), E:-LaurentSub(ends, laurent(x)), E:-LaurentNeg(ends)]), [x + 1/x + y, 1/x, -x - 1/x]):
expect(map(quotient_of, [E:-LaurentPow(E:-LaurentNew(x*y), -2), E:-LaurentDerivative(ends, x)]), [1/(x*y)^2, 1 - 1/x^2]):
expect([E:-LaurentToPoly(E:-LaurentMul(ends, laurent(x))), quotient_of(E:-LaurentDivExact(ends, laurent(x^2 + 1)))], [x^2 + 1, 1/x]):
expect([E:-LaurentEqual(E:-LaurentToRing(ends), ends), E:-LaurentIsZero(ends), E:-LaurentTryDiv(ends, laurent(x + 1))], [true, false, []]):
expect([E:-LaurentValuations(ends), E:-LaurentDegree(ends, x), E:-LaurentTotalDegree(ends)], [[-1, 0], 1, 1]):
expect(map(quotient_of, [E:-LaurentCoefficient(ends, x, -1), E:-LaurentSubstitute(ends, [x], [2*y])]), [1, 2*y + 1/(2*y)]):
expect(map(quotient_of, [E:-LaurentGcd(ends, laurent(x^4 - 1)), E:-LaurentLcm(ends, laurent(x))]), [x^2 + 1, x^2 + 1]):
expect([E:-LaurentFactor(ends):-factors, quotient_of(E:-LaurentSquareFree(ends):-term)], [[x^2 + 1], 1/x]):
expect([quotient_of(E:-LaurentDet(E:-ParseLaurentMatrix("[[x, 1], [1/y, 1/x]]", [x, y]))), E:-LaurentRing(ends):-coefficients], [1 - 1/y, "Q"]):

# Roots, multiplicities and series.
second := E:-RealRoots(x^2 - 2, digits = 3)[2]:
expect([second:-decimal, E:-RootRefine(second:-root, digits = 5):-decimal, E:-RootSignOf(second:-root, x - 3/2)], ["1.41", "1.4142", -1]):
expect([E:-SignAt(x^2 - 3, [second:-root]), E:-ValueAt(x^2 + 1, [second:-root]):-decimal], [-1, "3"]):
expect(E:-RealDraw("x^2 < y")[1 .. 4], "<svg"):
expect([E:-CountRealRoots(x^2 - 2, 1/2, 2), nops(E:-ComplexRoots(x^3 - 1)), nops(E:-RootRadii(x^2 - 5*x + 4))], [1, 3, 2]):
expect([evalb(E:-PositiveRootBound(x - 4) >= 4), E:-MultihomogeneousBezout([x*y - 1, x*y + x], [1, 2]):-number], [true, 2]):
expect([E:-SolveSystem([x^2 = 2, y = 3], digits = 3):-real[2][1]:-decimal, E:-SolveSystem([x - 3], characteristic = 5):-points], ["1.41", [[3]]]):
expect(nops(E:-SolveSystem([x^2 + 1], nonreal = true, certify = true):-complex), 2):
expect(map(one -> one:-decimal, E:-RealRootsBetween(x^3 - 2*x, 1/2, 2, digits = 3)), ["1.41"]):
expect(E:-SolveSystem([x^2 + 1], nonreal = true, digits = 3):-complex[2][1]:-im:-decimal, "1.00"):
diagonal := Matrix([[0, 0], [0, 2]]):
expect([E:-Evaluate(E:-DistanceEquation(diagonal), [1]), E:-NearestDoubleEigenvalue(diagonal, digits = 3):-minimal], [0, true]):
expect([E:-IntersectionMultiplicity([y^2 - x^3, y]), E:-IntersectionMultiplicity([x - 1], point = [1])], [3, 1]):
line := E:-SeriesNew(1 - x, [x]):
expect([E:-SeriesTruncate(E:-SeriesInverse(line), 3), E:-SeriesPart(E:-SeriesMul(line, line), 1)], [1 + x + x^2, -2*x]):
expect(E:-SeriesTruncate(E:-SeriesSub(E:-SeriesAdd(line, line), E:-SeriesSubstitute(line, [x], [E:-SeriesNew(x^2, [x])])), 3), (1 - x)^2):
expect([E:-SeriesRing(line):-coefficients, E:-SeriesPrecision(E:-SeriesInverse(line))], ["Q", 0]):
curve := E:-SeriesNew(y^2 - 1 - x, [x]):
expect([E:-SeriesTruncate(E:-SeriesSolveImplicit(curve, y, 1), 2), nops(E:-SeriesHenselFactors(curve, y):-factors)], [1 + x/2, 2]):
expect(E:-SeriesTruncate(E:-SeriesWeierstrass(E:-SeriesNew(y^2 + y + x, [x]), y):-polynomial, 2), y + x):
dual := E:-WeilNew([e^2]):
expect([E:-WeilEvaluate(dual, (1 + e)^3)[2]:-lower, nops(E:-WeilStructure(E:-WeilTensor(dual, dual)):-monomials)], [3, 4]):
expect(E:-FunctionDerivatives(x^2*sin(y), [3, Pi/6], [1, 0], [x, y], digits = 3)[2]:-value:-decimal, "3.00"):
expect([E:-IsZero(x - x), E:-IsConstant(x), E:-TryDiv(x^2, x), E:-TryDiv(x, y)], [true, false, [x], []]):

# Words, sparse matrices, fractions and files.
expect([E:-TermCount(x^2 + y), E:-EvaluateWords(x^2 + y, [2, 3], [x, y]), E:-PolynomialOfWords(x, [1, 2])], [2, 7, 2*x + 1]):
expect([E:-MatrixOfWords(1, 2, [3, 4]), E:-SparseMatrix(2, 2, [2], [1], [x])], [[[3, 4]], [[0, 0], [x, 0]]]):
expect([E:-ParseFractions("(x^2 - 1)/(x + 1)"):-conditions, E:-ChainDefinition(E:-ChainNew(x*y, y^2, y)):-variable], [[x + 1], y]):
stored := "test.elim":
E:-SaveFile(E:-BasisNew([x^2 - y, y^2 - a], tdeg(x, y)), stored):
expect(E:-BasisNormalForm(E:-LoadFile(stored), x^5), a*x):
E:-SaveFile([x + sqrt(2), Matrix([[y]])], stored):
expect(E:-LoadFile(stored), [x + sqrt(2), [[y]]]):
fremove(stored):
fprintf("test.txt", "(x + y)^3"):
fclose("test.txt"):
expect(E:-ExpandFile("test.txt", "test.txt"), 4):
fremove("test.txt"):

# Fermat curves.
expect(E:-FermatHilbertSeries(6, "canonical", s, label = "0,1,triv"), s^3/((1 - s)^2*(1 + s^3))):
expect([nops(E:-FermatHilbertSeries(4, "ideal", s)), nops(E:-FermatIrreducibles(4))], [10, 10]):
expect(E:-FermatCharacters(4, label = "0,0,stan"):-values, [[2, 2, 2, 2, 2, 0, 0, 0, 0, -1]]):
expect(E:-FermatCoefficients(9, "ideal", 21, label = "0,3,triv")[1]:-coefficients[21], 120524445331):
expect(E:-ChevalleyWeil(0, 1, false, [seq([0, 1], k = 1 .. 6)], 4):-coefficients, [0, 2, 0, 4]):
expect(map(nops, E:-FermatRamification(4, label = "0,1,triv")[1]:-branch_points), [8, 3, 2]):

# After with, Gcd is ours, but Maple's inert function where Maple evaluates that. The two gcds differ modulo 2 and 5.
with(Eliminant):
expect([Gcd(x^2 + 1, x + 1), Resultant(x + 2, x^3, x), Factor(x^2 - 1):-multiplicities], [1, -8, [1, 1]]):
expect([Gcd(x^2 + 1, x + 1) mod 2, modp(Gcd(x^2 + 1, x + 3), 5), mods(Gcd(x^2 + 1, x + 3), 5)], [x + 1, x + 3, x - 2]):
expect([x*Gcd(x^2 - 1, Gcd(x^2 + 1, x + 3)) mod 2, 17 mod 5, map(`mod`, [7, 8*x], 5)], [x^2 + x, 2, [2, 3*x]]):
common := proc(f, p) local g; g := x + 1; Gcd(f, g) mod p; end proc:
expect(common(x^2 + 1, 2), x + 1):
expect([Eliminant:-Gcd(x^2 + 1, x + 1) mod 2, Gcd(x^2 + 1, x + 1, threads = 1) mod 2, Multiply(x + 1, x + 1) mod 2], [1, 1, x^2 + 1]):
expect(Factor(x^2 - 9):-factors mod 3, [x, x]):
postponed := :-Gcd(x^2 + 1, x + 1):
expect(postponed mod 2, x + 1):
:-`mod` := (operand, modulus) -> map(call -> op(0, call), operand):
heads := [Content(x, x), Factor(x), Gcd(x, y), Lcm(x, y), Resultant(x, y, x)] mod 2:
:-`mod` := :-modp:
expect(heads, [':-Content', ':-Factor', ':-Gcd', ':-Lcm', ':-Resultant']):
`mod` := mods:
expect(Gcd(x^2 + 1, x + 3) mod 5, x - 2):

# A check that was skipped is a failure too.
planned := 203:
if numelems(outcomes) <> planned then error "%1 checks ran, and not %2", numelems(outcomes), planned; end if:
failed := nops(remove(evalb, [entries(outcomes, 'nolist')])):
printf("Maple checks: %d of %d hold\n", numelems(outcomes) - failed, numelems(outcomes)):
if failed > 0 then error "%1 checks failed", failed; end if:
