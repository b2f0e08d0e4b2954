"""Input that keeps each operation busy. Most of it would never finish, and all of it is quick to make."""

from ctypes import CFUNCTYPE, POINTER, c_int32, c_int64, c_void_p
from functools import reduce
from itertools import combinations
from math import prod
from typing import Any

from tests.probes.calls import names
from tests.probes.jobs import Call, Job, first, jobs, listed, part, ring, rows
from tests.probes.large import RNG, dense, matrix, univariate

PRIME = "2^61 - 1"
X, XY, XYZ, FIVE = ring("x"), ring("x,y"), ring("x,y,z"), ring("x,y,z,t,u")
# Two short powers with a very long product.
LEFT, RIGHT = "(1 + x + y + z^2 + t^3 + u^5)^14", "(1 + u + t + z^2 + y^3 + x^5)^14"
PRODUCT = f"{LEFT}*{RIGHT}*(x + y)^20"
TRINOMIAL = "x^15000 + x + 1"
FILES = {"product.txt": PRODUCT}


def cyclic(n: int) -> list[str]:
    sums = ["+".join("*".join(f"x{(i + j) % n}" for j in range(d)) for i in range(n)) for d in range(1, n)]
    return [*sums, names(n, "*") + "-1"]


def lacunary(variable: str, degree: int) -> str:
    """A few terms, whose remainders soon fill up."""
    terms = (f"{RNG.randrange(1, 99)}*{variable}^{RNG.randrange(degree)}" for _ in range(12))
    return f"{variable}^{degree} + {' + '.join(terms)} + 1"


def generic(count: int, variables: str, degree: int, least: int = 0) -> list[str]:
    return [dense(variables, degree, 4, least) for _ in range(count)]


def column(entries: list[str]) -> Call:
    return rows([[entry] for entry in entries])


def integer(text: str) -> Call:
    return Call("poly_parse", ring=ring("", "Z"), source=text)


def laurent(text: str) -> Call:
    return Call("laurent_parse", source=text)


def basis(generators: list[str]) -> Call:
    return Call("basis_new", generators=generators)


def reading() -> list[Job]:
    long_numbers = "3^(10^6)*(1 + x + y + z)^6"
    return [
        *jobs("ring_new", "a large field", coefficients="GF(32003^1000)", variables="x"),
        *jobs("ring_generators", "many variables", ring(names(400_000))),
        *jobs(
            "parse_system parse_fractions poly_parse poly_parse_list laurent_parse", "a product", FIVE, source=PRODUCT
        ),
        *jobs("parse_matrices matrix_parse laurent_parse_matrix", "a product", FIVE, source=f"[[{PRODUCT}]]"),
        *jobs("parse_system parse_warnings", "a long text", source="3*x^2*y + 5*y^7 - " * 1_000_000 + "1"),
        *jobs("print to_text", "long numbers", XYZ, handle=long_numbers),
        *jobs("expand_file", "a product", input_path="product.txt", output_path="expanded.txt"),
    ]


def arithmetic() -> list[Job]:
    power = "x^60*y^60*z^60 + x"
    values = ["x + y + z + t + 1", "x - y + u + 2", "x*y + z + 3", "t", "u"]
    tower = "Q(a: a^12 - a - 1)(b: b^11 - a*b - 3)"
    steep = {"a": "x^300*y + z", "b": "x - y - z - t - u - 1"}
    return [
        *jobs("poly_mul poly_mul_into poly_add_mul_into", "sparse", FIVE, a=LEFT, b=RIGHT),
        *jobs("laurent_mul", "sparse", FIVE, a=laurent(LEFT), b=laurent(RIGHT)),
        *jobs("poly_pow laurent_pow", "sparse", FIVE, poly=LEFT, laurent=laurent(LEFT), exponent=4),
        *jobs("poly_div_rem poly_pseudo_div_rem", "a long quotient", FIVE, **steep),
        *jobs("poly_pseudo_remainder", "a long quotient", FIVE, poly=steep["a"], divisors=[steep["b"]]),
        *jobs("poly_div_exact poly_try_div", "a long quotient", XY, a="(x^3000 - 1)*(y^3000 - 1)", b="(x - 1)*(y - 1)"),
        *jobs(
            "laurent_div_exact laurent_try_div",
            "a long quotient",
            XY,
            a=laurent("(x^3000 - 1)*(y^3000 - 1)"),
            b=laurent("(x - 1)*(y - 1)"),
        ),
        *jobs(
            "poly_evaluate poly_substitute poly_substitute_names poly_map",
            "powers of sums",
            FIVE,
            poly="x^20*y^20*z^20 + x",
            point=values,
            vars=range(5),
            names="x,y,z,t,u",
            values=values,
            images=values,
        ),
        *jobs(
            "laurent_substitute",
            "powers of sums",
            FIVE,
            laurent=laurent("x^20*y^20*z^20 + 1/u"),
            vars=range(5),
            values=values,
        ),
        *jobs("poly_evaluate_words", "long numbers", XY, poly="(x^300 + y^299 + 1)^60", point=[10**18, 3**30]),
        *jobs("poly_taylor_shift", "a sum", FIVE, poly=power, shift="y + z + t + u + 1"),
        *jobs(
            "poly_pow_mod", "a long exponent", ring("x", PRIME), poly="x", exponent=integer("3^9999"), modulus=TRINOMIAL
        ),
        *jobs("poly_norm", "a tower", ring("x,y", tower), poly="x^5 + a*x*y^4 + b*y + a*b"),
        *jobs(
            "poly_minimal_polynomial ring_primitive_element ring_embeddings",
            "a tower",
            ring("x", tower),
            value="(a + 3*b + 7)^20",
            values=["(a + 3*b + 7)^20", "a*b"],
            digits=3000,
        ),
    ]


def fractions() -> list[Job]:
    """With parameters, even a sum or a coefficient needs a gcd."""
    field = ring("x", PRIME, "s")
    above, below = lacunary("s", 300_000), lacunary("s", 299_000)
    a, b = f"x/({above})", f"1/({below})"
    mixed = f"(x*({above}) + 1)/({below})"
    # Modulo the prime, its constant term vanishes.
    reducible = f"(x*({above}) + {PRIME})/({below})"
    over_q = ring("x", "Q", "s")
    split = Call("poly_parse", ring=ring("x,s", PRIME), source=f"x*({above}) + {below}")
    return [
        *jobs("poly_add poly_sub poly_add_into poly_sub_into poly_sum", "fractions", field, a=a, b=b, polys=[a, b]),
        *jobs("laurent_add laurent_sub", "fractions", field, a=laurent(a), b=laurent(b)),
        *jobs(
            "matrix_sparse",
            "fractions",
            field,
            rows=1,
            columns=1,
            row_indices=[0, 0],
            column_indices=[0, 0],
            entries=[a, b],
        ),
        *jobs(
            "poly_derivative poly_coefficient poly_coefficients poly_leading_coefficient",
            "fractions",
            field,
            poly=mixed,
            exponent=1,
        ),
        *jobs("poly_derivative_by", "fractions", field, poly=mixed, name="s"),
        *jobs("ring_jacobian", "fractions", field, polys=[mixed]),
        *jobs("laurent_derivative laurent_coefficient", "fractions", field, laurent=laurent(mixed), exponent=1),
        *jobs("poly_content", "fractions", field, poly=f"x*({above}) + {below}"),
        *jobs("poly_content_in", "two variables", field, poly=split),
        *jobs(
            "poly_factor_fraction poly_partial_fractions",
            "a trinomial",
            ring("y", "32003", "x"),
            poly=f"1/({TRINOMIAL})",
            name="x",
        ),
        *jobs(
            "poly_to_ring laurent_to_ring matrix_to_ring",
            "fractions",
            field,
            poly=Call("poly_parse", ring=over_q, source=reducible),
            laurent=Call("laurent_parse", ring=over_q, source=reducible),
            matrix=Call("matrix_parse", ring=over_q, source=f"[[{reducible}]]"),
        ),
    ]


@CFUNCTYPE(c_int32, c_void_p, c_int64, POINTER(c_int64), POINTER(c_int64))
def high_power(_: int, prime: int, point: Any, values: Any) -> int:
    values[0] = pow(point[0] + point[1] + point[2] + 1, 200, prime)
    return 0


def interpolation() -> list[Job]:
    points = listed(names(3000, ",", "{}"))
    noise = listed(",".join(str(RNG.getrandbits(60)) for _ in range(3000)))
    # The values at (2^k, 3^k, 5^k) of (1 + x + .. + x^19)(1 + y + .. + y^11)(1 + z + .. + z^7).
    p = 2**61 - 1
    sides = {2: 20, 3: 12, 5: 8}
    sums = [prod(sum(pow(b, k * e, p) for e in range(side)) for b, side in sides.items()) % p for k in range(3840)]
    # Modulo 2^40001 - 1 the coefficients are fractions, since 2^30001 is 1/2^10000.
    residues = "2^30001*(x + 3*y + 5*z + 7)^32"
    moduli = [f"2^{p} - 1" for p in (99991, 99989, 99971, 99961)]
    return [
        *jobs(
            "poly_evaluate_many poly_interpolate", "many points", X, poly=univariate(3000), points=points, values=noise
        ),
        *jobs("poly_interpolate_sparse", "many terms", ring("x,y,z", PRIME), values=listed(",".join(map(str, sums)))),
        *jobs(
            "poly_chinese_remainder",
            "long moduli",
            XYZ,
            images=[f"(x + y + z + {i})^20" for i in range(4)],
            moduli=moduli,
        ),
        *jobs("poly_reconstruct_rationals", "a long modulus", ring("x,y,z", "Z"), poly=residues, modulus="2^40001 - 1"),
        *jobs("reconstruct", "a high power", ring("", "Q", "a,b,c"), count=1, black_box=high_power),
    ]


def factors() -> list[Job]:
    modular = ring("x", "32003")
    a, b = lacunary("x", 300_000), lacunary("x", 299_000)
    common = "(x + y + z + t + u + 1)^11 + x^400*y^300 + z^350*t^310*u^290"
    shared = {
        "a": f"({common})*((x - y + 2*z - t + u)^13 + u^37)",
        "b": f"({common})*((x + 3*y - z + t - u)^13 + x^33*t^30)",
    }
    return [
        *jobs("poly_gcd poly_gcd_cofactors poly_lcm poly_extended_gcd", "one variable", ring("x", PRIME), a=a, b=b),
        *jobs("poly_gcd", "five variables", FIVE, **shared),
        *jobs("laurent_gcd laurent_lcm", "one variable", ring("x", PRIME), a=laurent(a), b=laurent(b)),
        *jobs("poly_square_free laurent_square_free", "one variable", ring("x", PRIME), poly=a, laurent=laurent(a)),
        *jobs("poly_factor laurent_factor", "a trinomial", modular, poly=TRINOMIAL, laurent=laurent(TRINOMIAL)),
        *jobs("poly_factor", "over Q", X, poly="(x^2520 + 2*x + 2)*(x^1260 - 3)"),
        *jobs(
            "poly_factor",
            "three variables",
            XYZ,
            poly="(x^130 + y^129*z + x*z^70 + 1)*(y^130 + x^128*z^2 + z^131*y + 2)",
        ),
        *jobs("poly_splitting_field", "a symmetric group", X, poly="x^6 - x - 1"),
        *jobs("poly_absolute_factors", "a norm", XY, poly="(x^2 + y + 1)^40 - 2*(x*y - 3)^40"),
    ]


def resultants() -> list[Job]:
    curves = {"a": "(x + 2*y + 3*z)^30 + (x - y + 1)^29", "b": "(3*x - y + z)^29 + (x + z - 2)^28"}
    higher = {"a": "(x + 2*y + 3*z)^38 + (x - y + 1)^37", "b": "(3*x - y + z)^37 + (x + z - 2)^36"}
    chain = Call("chain_new", **curves)
    surfaces = ["(x + y + a)^6 + b*x + c", "(x - 2*y + b)^6 + d*y + a", "(3*x + y + c)^6 + d*x*y"]
    return [
        *jobs("poly_resultant", "surfaces", XYZ, **curves),
        *jobs("poly_bezout_matrix poly_hybrid_bezout_matrix", "surfaces", XYZ, **higher),
        *jobs("poly_discriminant poly_sturm_habicht", "a surface", XYZ, poly=curves["a"]),
        *jobs("poly_sylvester_matrix", "a high degree", XY, a="x^1500 + y", b="x^1500 - 1"),
        *jobs(
            "chain_get chain_all chain_select chain_principal_coefficients",
            "surfaces",
            XYZ,
            chain=chain,
            index=1,
            indices=[0, 3],
        ),
        *jobs("chain_cofactors", "curves", XY, chain=Call("chain_new", a=dense("x,y", 40), b=dense("x,y", 39))),
        *jobs("dixon_resultant", "surfaces", ring("x,y,a,b,c,d"), polys=surfaces, vars=[0, 1]),
        *jobs("dixon_matrix", "five cubics", ring(names(6)), polys=generic(5, names(6), 3), vars=range(4)),
        *jobs("mccallum_projection", "surfaces", XYZ, polys=list(curves.values())),
        *jobs("projection_order", "quartics", FIVE, polys=generic(4, "x,y,z,t,u", 3), heuristic="sotd"),
    ]


def matrices() -> list[Job]:
    symbols = ring(names(16))
    toeplitz = rows([[f"x{abs(i - j)}" for j in range(16)] for i in range(16)])
    wide = rows([[f"x{abs(i - j)}" for j in range(16)] for i in range(15)])
    numbers = rows(matrix(100, 100, bits=1200))
    small = rows(matrix(24, 24, bits=6))
    stable = rows([[RNG.randrange(-9, 9) - 200 * (i == j) for j in range(14)] for i in range(14)])
    exact = "matrix_det matrix_fflu matrix_inverse matrix_adjugate matrix_charpoly"
    linear = [" + ".join(f"x{abs(i - j)}*y{j}" for j in range(12)) + " - 1" for i in range(12)]
    # Each row after the first 8 is a sum of multiples of those, so only an elimination shows the rank.
    deficient = Call("matrix_mul", a=rows(matrix(12, 10, names(6), 1)), b=rows(matrix(10, 12, names(6), 1)))
    powers = rows([[f"(x0 + x1 + x2 + x3 + {i + j})^8" for j in range(12)] for i in range(12)])
    side = 60_000
    places = [RNG.randrange(side) for _ in range(4 * side)]
    scattered = Call(
        "matrix_sparse",
        rows=side,
        columns=side,
        row_indices=[*range(side), *range(side), *places[: 2 * side]],
        column_indices=[*places[2 * side :], *range(side), *range(side)],
        entries=listed("x," * (4 * side - 1) + "x"),
    )
    return [
        *jobs(exact, "symbols", symbols, matrix=toeplitz, variable="t"),
        *jobs(exact, "numbers", ring("", "Z"), matrix=numbers, variable="t"),
        *jobs("matrix_echelon matrix_nullspace", "symbols", symbols, matrix=wide),
        *jobs("matrix_rank matrix_rank_profile", "a product", ring(names(6)), matrix=deficient),
        *jobs("matrix_solve", "symbols", symbols, a=toeplitz, b=column(["1"] + ["0"] * 15)),
        *jobs("matrix_mul", "powers", symbols, a=powers, b=powers),
        *jobs("matrix_minors matrix_rank_cases", "symbols", symbols, matrix=toeplitz, size=4),
        *jobs(
            "laurent_det",
            "symbols",
            symbols,
            rows=[[laurent(f"x{abs(i - j)}^-1") for j in range(16)] for i in range(16)],
        ),
        *jobs("solve_linear linear_cases", "symbols", ring(names(12, ",", "y{}"), "Q", names(12)), equations=linear),
        *jobs("matrix_hermite matrix_smith matrix_lll", "numbers", ring("", "Z"), matrix=numbers),
        *jobs("matrix_hermite matrix_smith", "polynomials", X, matrix=rows(matrix(16, 16, "x", 5))),
        *jobs("matrix_block_form", "scattered", X, matrix=scattered),
        *jobs("matrix_toric_ideal", "numbers", matrix=rows([[RNG.randrange(60) for _ in range(14)] for _ in range(4)])),
        *jobs("matrix_distance_equation matrix_nearest_double_eigenvalue", "numbers", matrix=small, digits=15),
        *jobs("matrix_stability_radius matrix_stability_equation", "numbers", matrix=stable),
        *jobs(
            "matrix_orbit_distance",
            "many digits",
            matrix=rows("[[1, 1/3, 1/5, 0, 0, 0, 1], [2, 1/7, -1/7, 1/4, 1, 1, 0]]"),
            digits=100_000,
        ),
    ]


def ideals() -> list[Job]:
    ten, hard = ring(names(10)), cyclic(10)
    parametric = ring(names(3), "Q", "a,b,c,d")
    family = generic(3, "x0,x1,x2,a,b,c,d", 3)
    # Their leading terms are coprime, so they are a basis at once, and the work comes after it.
    points = ["x^11 - y - 2", "y^10 + x*z - 3", "z^9 - x^2 + y - 5"]
    decompositions = (
        "ideal_radical ideal_minimal_primes ideal_associated_primes ideal_primary_decomposition ideal_absolute_primes"
        " ideal_is_prime ideal_is_primary ideal_is_radical"
    )
    return [
        *jobs(
            f"basis_new ideal_eliminate ideal_dimension ideal_radical_membership ideal_equidimensional_parts"
            f" ideal_singular_locus ideal_tangent_cone poly_lift {decompositions}",
            "cyclic",
            ten,
            generators=hard,
            vars=[0, 1],
            poly="x0 + 2",
        ),
        *jobs("basis_new", "cyclic modulo a prime", ring(names(10), "32003"), generators=hard),
        *jobs("basis_new", "a change of order", ring("x,y,z", order="lex"), generators=points),
        *jobs("basis_new", "parameters", parametric, generators=family),
        *jobs(decompositions, "many points", XYZ, generators=points),
        *jobs(
            "ideal_intersection ideal_quotient ideal_saturation", "cyclic", ten, first=hard, second=["x0 + x1^2", "x2"]
        ),
        *jobs(
            "ideal_saturation",
            "modulo a prime",
            ring(names(12), "32003"),
            first=generic(11, names(12), 2),
            second=["x0"],
        ),
        *jobs(
            "ideal_strong_basis ideal_strong_normal_forms ideal_unlucky_primes",
            "cyclic",
            ring(names(10), "Z"),
            generators=hard,
            polys=["x0^9"],
        ),
        *jobs(
            "map_kernel subalgebra_membership",
            "cubics",
            XYZ,
            **dict.fromkeys(["images", "generators"], generic(4, "x,y,z", 4)),
            poly="x",
        ),
        *jobs(
            "orbit_space", "power sums", ring(names(8)), invariants=[names(8, "+", f"x{{}}^{d}") for d in range(1, 9)]
        ),
        *jobs(
            "ideal_comprehensive_system comprehensive_triangular_decomposition discriminant_variety generic_solution",
            "quadrics",
            parametric,
            generators=family,
            equations=family,
        ),
        *jobs("constructible_new", "cyclic", ten, zero=hard, not_all_zero=["x0 - 1"]),
        *jobs("solve_system ring_homotopy_solve", "cyclic", ten, equations=hard, digits=15),
        *jobs("solve_system", "many points", XYZ, equations=points, digits=15, nonreal=1),
        *jobs(
            "multihomogeneous_bezout",
            "a permanent",
            ring(names(40)),
            equations=["*".join(f"x{j}" for j in RNG.sample(range(40), 12)) + " - 1" for _ in range(40)],
            blocks=range(40),
        ),
    ]


def sets() -> list[Job]:
    def graph(images: list[str]) -> Call:
        return Call(
            "constructible_new",
            zero=[f"{v}^7 - ({image})" for v, image in zip("xyz", images, strict=True)],
            not_all_zero=["1"],
        )

    planes = [Call("constructible_new", zero=generic(3, "x,y,z,t,u", 1), not_all_zero=["1"]) for _ in range(24)]
    union = reduce(lambda a, b: Call("constructible_union", a=a, b=b), planes)
    a, b = graph(generic(3, "x,y,z,t,u", 5)), graph(generic(3, "x,y,z,t,u", 5))
    return [
        *jobs("constructible_union constructible_intersection constructible_difference", "surfaces", FIVE, a=a, b=b),
        *jobs("constructible_pieces", "many planes", FIVE, constructible=union),
        *jobs("constructible_projection", "a surface", FIVE, constructible=a, vars=[0, 1]),
    ]


def quotients() -> list[Job]:
    """Questions about a basis that is at hand."""
    six = ring("a,b,c,d,e,f")
    box = basis(["a^20", "b^20", "c^20", "d^20", "e^8", "f^2"])
    points = basis(["x^13 - y - 2", "y^12 + x*z - 3", "z^11 - x^2 + y - 5"])
    many = ring(names(150))
    edges = basis([f"x{i}*x{j}" for i, j in combinations(range(150), 2) if RNG.random() < 0.05])
    staircase = [f"x{i}^{RNG.randrange(2, 9)}*x{j}^{RNG.randrange(2, 9)}" for i, j in combinations(range(110), 2)]
    return [
        *jobs("basis_monomials basis_involutive", "a box", six, basis=box, division="thomas"),
        *jobs(
            "basis_normal_form basis_normal_forms basis_multiplication_matrix",
            "a high power",
            XYZ,
            basis=points,
            poly="(x*y*z)^600",
            polys=["(x*y*z)^600"],
        ),
        *jobs(
            "basis_janet basis_complement basis_dimension basis_hilbert basis_hilbert_numerator basis_hilbert_values"
            " basis_hilbert_value basis_hilbert_quasi_polynomial basis_pommaret_coordinates basis_regularity",
            "a graph",
            many,
            basis=edges,
            terms=100,
            degree=100,
        ),
        *jobs("basis_certify", "quadrics", ring(names(7)), basis=basis(generic(7, names(7), 2))),
        *jobs(
            "division_multiplicative_variables division_witness",
            "many monomials",
            ring(names(110)),
            polys=listed(",".join(staircase)),
            division="degrevlex",
        ),
        *jobs("division_constructivity", "many variables", ring(names(5000)), division="degrevlex"),
    ]


def booleans() -> list[Job]:
    pairs = list(combinations(range(48), 2))
    quadrics = ["+".join(f"x{i}*x{j}" for i, j in RNG.sample(pairs, 200)) + f"+x{k}+1" for k in range(48)]

    def circuit(qubits: int, layers: int) -> str:
        gates = []
        for _ in range(layers):
            toffoli = ["C", "C", "N"] + ["1"] * (qubits - 3)
            gates += [["H"] * qubits, *(RNG.sample(toffoli, qubits) for _ in range(3 * qubits))]
        return "/".join(" ".join(wire) for wire in zip(*gates, strict=True))

    return [
        *jobs(
            "boolean_groebner boolean_normal_forms boolean_count_solutions boolean_solutions",
            "quadrics",
            ring(names(48), "2"),
            generators=quadrics,
            polys=["x0*x1"],
            limit=10,
        ),
        *jobs("circuit_polynomials circuit_amplitude", "wide", circuit=circuit(30, 4), input="0" * 30, output="0" * 30),
        *jobs("circuit_matrix", "deep", circuit=circuit(10, 6)),
    ]


def modules() -> list[Job]:
    ten, hard = ring(names(10), "32003"), column(cyclic(10))
    many = ring(names(150), "32003")
    edges = column([f"x{i}*x{j}" for i, j in combinations(range(150), 2) if RNG.random() < 0.05])
    points = Call("module_new", generators=column(["x^13 - y - 2", "y^12 + x*z - 3", "z^11 - x^2 + y - 5"]))
    return [
        *jobs(
            "module_new matrix_syzygies matrix_lift matrix_resolution matrix_module_quotient matrix_annihilator",
            "cyclic",
            ten,
            generators=hard,
            matrix=hard,
            rows=column(["x0"]),
            other=column(["x0"]),
        ),
        *jobs(
            "matrix_module_kernel matrix_module_image", "cyclic", ten, matrix=column(["x0"]), source=hard, target=hard
        ),
        *jobs("matrix_hom matrix_ext", "cyclic", ten, matrix=hard, target=hard, index=1),
        *jobs("matrix_betti", "quadrics", ten, matrix=column(generic(14, names(10), 2, 2))),
        *jobs("module_janet module_hilbert", "a graph", many, module=Call("module_new", generators=edges)),
        *jobs("module_normal_forms", "a high power", XYZ, module=points, rows=column(["(x*y*z)^600"])),
    ]


def operators() -> list[Job]:
    weyl, algebra = ring("x,y,z,dx,dy,dz"), Call("algebra_new")
    entries = ["(x*dy + z)^4 + y*dx^3 + 1", "(y*dz + dx)^4 + x^3*z + 2", "(z*dx + y)^3 + x*dz^4"]
    tall, flat = column(entries), rows([entries])
    power = "(x + y + z + dx + dy + dz + 1)"
    square = rows([[f"{power}^10"]])
    table = ",".join(f"d{v}(s) = ({slope})*(x + y + s + 1)^150" for v, slope in ("x1", "y1"))
    return [
        *jobs("algebra_new", "a long table", ring("x,y,s,dx,dy"), table=table),
        *jobs("algebra_parse algebra_parse_matrix", "a power", weyl, algebra=algebra, source=f"{power}^40"),
        *jobs("algebra_mul", "powers", weyl, algebra=algebra, a=f"{power}^10", b=f"{power}^10"),
        *jobs("algebra_matmul", "powers", weyl, algebra=algebra, a=square, b=square),
        *jobs("algebra_adjoint", "a high order", weyl, algebra=algebra, matrix=column(["(x*y*z*dx*dy*dz)^150"])),
        *jobs(
            "algebra_left_module algebra_lift algebra_left_kernel",
            "three operators",
            weyl,
            algebra=algebra,
            generators=tall,
            matrix=tall,
            rows=column(["x"]),
        ),
        *jobs("algebra_right_kernel algebra_parametrize", "three operators", weyl, algebra=algebra, matrix=flat),
        *jobs(
            "algebra_intersection",
            "three operators",
            weyl,
            algebra=algebra,
            a=rows([entries[:2]]),
            b=rows([entries[2:]]),
        ),
        *jobs("boundary_parametrization", "three operators", weyl, source=f"[[{', '.join(entries)}]]", boundary="x"),
    ]


def linear_systems() -> list[Job]:
    equations = (
        "diff(u,x$5) + (y^2 + z)*diff(u,y$3,z) + x*z*u, (x + z^2)*diff(u,y$5) + diff(u,x,z$3) + (y + 1)*diff(u,x),"
        "diff(u,z$5) + (x*y + 1)*diff(u,x$2,y$2) + z*diff(u,y)"
    )
    hard = Call("pde_differential", equations=equations, functions="u")
    coupled = Call("pde_differential", equations=equations.replace("x*z*u", "v") + ", v_xy = u", functions="v,u")
    easy = Call("pde_differential", equations="u_x = (x + y + z)^3*u_y + u_z/(1 + x*y)", functions="u")
    long = Call("pde_differential", equations="3^(10^6)*(1 + x + y + z)^6*u_x + u", functions="u")
    grid = ring("n,j", "Q", "tau,h")
    scheme = Call("pde_difference", equations="u(n+1,j) - u(n,j) + tau/h*(u(n,j+1) - u(n,j-1))", functions="u")
    return [
        *jobs("pde_differential", "a product", FIVE, equations=f"w_x = {PRODUCT}*w", functions="w"),
        *jobs("pde_difference", "a product", FIVE, equations=f"w(x+1,y,z,t,u) = {PRODUCT}", functions="w"),
        *jobs(
            "pde_janet pde_is_consistent pde_parametric_derivatives pde_hilbert pde_free_constants pde_denominators"
            " pde_compatibility",
            "fifth order",
            XYZ,
            pde=hard,
        ),
        *jobs("pde_eliminate", "fifth order", XYZ, pde=coupled, functions="v"),
        *jobs("pde_equations", "long numbers", XYZ, pde=long),
        *jobs("pde_normal_forms pde_series_solutions", "a high order", XYZ, pde=easy, forms="diff(u,x$40)", order=40),
        *jobs("pde_terms", "a high order", XYZ, pde=easy, forms="diff(u/(1 + x*y + z*x^2),x$90)"),
        *jobs("pde_approximation", "many groups", grid, pde=scheme, coordinates="t,x", steps="tau,h", group_count=1500),
        *jobs(
            "pde_parabolic_form",
            "a long definition",
            grid,
            pde=Call("pde_difference", equations="(u(n+1,j) - u(n,j))/tau + (f(n,j+1) - f(n,j))/h", functions="u,f"),
            coordinates="t,x",
            steps="tau,h",
            definitions="f = (u + tau + h + 1)^90",
        ),
    ]


def differential_systems() -> list[Job]:
    time = ring("t")
    system = "x_t^2 + y*z_t + x^3 = t, y_t^2*x + z^2*x_t + y = 1, z_t^3 + x*y*y_t + z*x = 2"
    lorenz = "x_t = 10*(y - x), y_t = x*(28 - z) - y, z_t = x*y - 8/3*z"
    model = (
        "x1' = a*x1*x2 + b*x3^2 + c, x2' = d*x2*x3 + e*x4^2 + f*x1, x3' = g*x3*x4 + h*x1^2 + x2,"
        " x4' = k*x4*x1 + l*x2^2 + x3, y = x1 + x2*x3"
    )
    flow = (
        "u_t + u*u_x + v*u_y + w*u_z + p_x = u_xxxx + u_yy + u_zz, v_t + u*v_x + v*v_y + w*v_z + p_y"
        " = v_xx + v_yyyy + v_zz,"
        "w_t + u*w_x + v*w_y + w*w_z + p_z = w_xx + w_yy + w_zzzz, u_x + v_y + w_z = 0"
    )
    return [
        *jobs(
            "differential_thomas differential_rosenfeld_groebner differential_consequences differential_series",
            "an elimination",
            time,
            source=system,
            functions="x,y,z",
            ranking="elimination",
            expressions="x_t",
        ),
        *jobs("differential_series", "many terms", time, source=lorenz, functions="x,y,z", precision=200),
        *jobs(
            "differential_index", "a constraint", time, source=f"{system}, x^3 + y^2*z + z^3*x = t", functions="x,y,z"
        ),
        *jobs(
            "differential_janet_cases",
            "arbitrary functions",
            XY,
            source="u_xxx = a*u_y + b*u, u_yyy = c*u_x + a*u_xy",
            functions="u",
            arbitrary="a,b,c",
            split=True,
        ),
        *jobs(
            "differential_symmetries differential_symmetry_algebra",
            "a flow",
            ring("t,x,y,z"),
            source=flow,
            functions="u,v,w,p",
        ),
        *jobs("differential_first_integrals", "a high degree", time, source=lorenz, functions="x,y,z", degree=40),
        *jobs(
            "differential_mayer_brackets",
            "high powers",
            XYZ,
            source="(u_x + y*u_z + u)^6 + u_y = x, (u_y + z*u_x + 1)^6 + u*u_z = y, (u_z + x*u + u_y)^5 = u_x",
            functions="u",
        ),
        *jobs(
            "differential_standard_basis", "a high bound", time, source="y_t^3 + y^2*y_t + y^4", functions="y", bound=20
        ),
        *jobs(
            "differential_tropicalize",
            "many derivatives",
            time,
            source="y_t^9*y^9 + y_tt^7 - t",
            functions="y",
            supports=["t^2 + 1"],
            derivatives=60,
        ),
        *jobs("identifiability identifiable_functions input_output_equations", "four states", source=model),
        *jobs("ode_series", "many terms", time, source="y' = 1 + y^2 + t*y^3, y(0) = 1", terms=5000),
        *jobs("regular_solutions", "many terms", X, source="x*y'' + (1 + x)*y' + (x + a)*y = 0", terms=2000),
        *jobs("formal_solutions", "many terms", X, source="x^3*y''' + (3*x - 1)*y' + (x + 2)*y = 0", terms=5000),
        *jobs("rational_solutions", "a wide dispersion", X, source="(x + 3000)*y(x + 1) = x*y(x)"),
        *jobs("polynomial_solutions", "a high degree", X, source="y(x + 1) - y(x) = x^2000"),
        *jobs("hyperexponential", "a high pole", X, source="exp(1/(x^2 + 1))*(x + 2)^300/(x^3 + x + 1)^200"),
    ]


def triangular() -> list[Job]:
    ten, hard = ring(names(10)), cyclic(10)
    lines = [f"collinear(P{i}, P{j}, P{k})" for i, j, k in (RNG.sample(range(64), 3) for _ in range(600))]
    linkage = (
        "A = point(0,0); D = point(9,1); B = on(circle(A,2)); C = intersection(circle(B,8), circle(D,7));"
        " E = intersection(circle(B,5), circle(C,6)); F = intersection(circle(E,7), circle(A,9));"
        " P = intersection(circle(F,4), circle(C,9)); locus P"
    )
    steps = "".join(f"P{i + 2} = circumcenter(P{i + 1}, P{i}, midpoint(A, P{i}));" for i in range(14))
    edges = ",".join(f"x{RNG.randrange(2000)}*x{RNG.randrange(2000)}" for _ in range(6000))
    return [
        *(
            job
            for kind in ("generic", "complete", "chordal", "thomas")
            for job in jobs("triangular_decomposition", f"{kind}, cyclic", ten, equations=hard, kind=kind)
        ),
        *jobs("characteristic_set", "cyclic", ten, polys=hard),
        *jobs("variable_graph", "much fill", ring(names(2000)), polys=listed(edges)),
        *jobs("prove discover", "cyclic", ring(names(10), "Q", "a"), hypotheses=hard, conclusion="x0 - a"),
        *jobs("construction_answer", "a locus", construction=linkage),
        *jobs("construction_sketch", "circumcentres", source=f"point A P0 P1; {steps} prove collinear(A, P0, P15)"),
        *jobs("prove_incidence", "many lines", theorem=",".join(lines)),
        *jobs(
            "check_incidence",
            "a long certificate",
            theorem="collinear(A,B,C), collinear(A,D,E), collinear(B,C,D)",
            certificate="[A, B, D][A, C, E] = [A, B, E][A, C, D]\n" * 100_000,
        ),
    ]


def roots() -> list[Job]:
    # Two of its real roots lie very close.
    mignotte = "x^20000 - 2*(1000*x - 1)^2"

    def root(poly: str) -> Call:
        return part(first(Call("poly_real_roots", poly=poly, digits=5)), "root")

    point = [root("x^31 - x - 1"), root("y^29 - y - 3"), root("z^23 - z - 5")]
    iteration = {"poly": "x", "steps": ["y^2 + x"], "repeat": 14}
    return [
        *jobs(
            "poly_real_roots poly_real_roots_between poly_count_real_roots poly_complex_roots",
            "close roots",
            X,
            poly=mignotte,
            lower="0",
            upper="1",
            digits=10,
        ),
        *jobs("poly_root_radii", "a high degree", X, poly=univariate(6000), digits=8),
        *jobs("poly_positive_root_bound", "a high degree", X, poly=univariate(30_000)),
        *jobs("root_refine", "many digits", X, root=root("(x + 1)^301 - x - 3"), digits=100_000),
        *jobs(
            "root_sign_of",
            "a high degree",
            X,
            root=root("x^301 - x - 1"),
            poly="(x^301 - x - 1)*(x^3000 + 3) + 1/3^199999",
        ),
        *jobs("poly_sign_at", "a near zero", XYZ, roots=point, poly="(x^31 - x - 1)*(x + y + z)^20 + 1/3^99999"),
        *jobs("poly_value_at", "three roots", XYZ, roots=point, poly="x + y*z", digits=10),
        *jobs("poly_root_clusters poly_count_roots_in_disc", "an iteration", XY, **iteration, radius="3/2"),
        *jobs(
            "sequence_positivity",
            "many terms",
            recurrence=["10^9 + 1", "-2*10^9", "10^9"],
            initial=["1", "1"],
            terms=10**7,
        ),
        *jobs(
            "isolate_maximum",
            "roots",
            FIVE,
            source=" + ".join(f"sqrt(1 - {v}^2 + (x + y + z + t + u)^25)" for v in "xyztu"),
        ),
    ]


def local() -> list[Job]:
    four = ring("w,x,y,z")
    tangent = [
        "(x + y)^20 + z^21 + w^23*x",
        "(y - z)^20 + w*x^22 + y^23",
        "(z + w)^20 + x*y^22 + z^25",
        "(w + 2*x + 3*y - z)^20*(x + y)^2 + (y - z)^23",
    ]

    def series(text: str) -> Call:
        return Call("series_new", poly=text, vars=[1, 2, 3])

    def jets(variables: str, order: int) -> Call:
        powers = ",".join(f"{variable}^{order}" for variable in variables.split(","))
        base = ring(variables)
        return Call("weil_new", ring=base, generators=Call("poly_parse_list", ring=base, source=powers))

    inverse = Call("series_inverse", series=series("1 - x - 2*y - 3*z"))
    cubic = series("w*(w - 2)*(w - 3) + x*w + y*w^2 + z")
    postponed = {
        "a sum": Call("series_sub", a=Call("series_add", a=inverse, b=cubic), b=inverse),
        "a product": Call("series_mul", a=inverse, b=inverse),
        "a substitution": Call("series_substitute", series=inverse, vars=[1], values=[series("y + x*z")]),
        "a preparation": part(Call("series_weierstrass", series=cubic), "unit"),
        "a factor": first(part(Call("series_hensel_factors", series=cubic), "factors")),
        "a root": Call("series_solve_implicit", series=cubic, start="0"),
    }
    start = lacunary("w", 300_000)
    function = {"expression": "exp(sin(x*y + 1))/(3 + x + y)", "point": "1, 1", "digits": 10}
    modular = ring("w,x,y,z", "32003")
    return [
        *jobs(
            "intersection_multiplicity ideal_standard_basis",
            "tangent surfaces",
            four,
            polys=tangent,
            generators=tangent,
        ),
        *jobs("poly_milnor_number poly_tjurina_number", "a surface", four, poly=" + ".join(tangent)),
        *jobs(
            "poly_puiseux_branches", "many terms", XY, poly="(y^2 - x^3)^3 + x^7*y^2 + x^5*y^5 + y^9", precision=3000
        ),
        *jobs("poly_genus", "a high degree", XY, poly="(x^9 + y^8 + x*y + 1)^2*(x + y) + (x^8 - y^9 + 2)^3"),
        *jobs("series_truncate series_part", "an inverse", four, series=inverse, precision=500, degree=500),
        *jobs("series_hensel_factors", "a high degree", modular, series=series("w^15000 + w + 1 + x")),
        *jobs("series_weierstrass", "a high degree", modular, series=series("w^20000000 + w^10000000 + x")),
        *jobs("series_solve_implicit", "a high degree", modular, series=series(f"{start} + x"), start=start),
        *(
            job
            for title, lazy in postponed.items()
            for job in jobs("series_truncate", title, four, series=lazy, precision=500)
        ),
        *jobs("weil_new", "tangent surfaces", four, generators=tangent),
        *jobs("weil_tensor", "jets", a=jets("x,y", 11), b=jets("z,t", 11)),
        *jobs("weil_evaluate", "jets", weil=jets("x,y", 60), **function),
        *jobs("function_derivatives", "a high order", XY, orders=[120, 120], **function),
    ]


def real() -> list[Job]:
    quartics = generic(4, "x,y,z,t", 4)
    region = f"{quartics[0]} < 0 and {quartics[1]} = 0 and {quartics[2]} > 0"
    chain = " and ".join(f"x{i + 1} = x{i} + 1" for i in range(4000))
    declarations = names(8, "", "(declare-const x{} Real)")
    pigeons = "".join(f"(assert (< 0 x{i} 1))" for i in range(8)) + "".join(
        f"(assert (> (* (- x{i} x{j}) (- x{i} x{j})) (/ 1 49)))" for i, j in combinations(range(8), 2)
    )
    curves = " or ".join(f"{curve} < 0" for curve in generic(6, "x,y", 12))
    return [
        *jobs("real_eliminate_quantifiers real_simplify", "quartics", source=f"exists x, y: {region}"),
        *jobs("real_eliminate_quantifiers", "a chain of equations", source=f"exists {names(4000)}: {chain} and x0 > 0"),
        *jobs("real_points real_classify", "quartics", source=region, params="z,t"),
        *jobs("real_minimize real_maximize", "quartics", source=f"{quartics[3]}, {region}"),
        *jobs("smt_run", "pigeons", source=f"{declarations}{pigeons}(check-sat)"),
        *jobs("real_value", "a sum of roots", source=" + ".join(f"root(x^7 - x - {i}, 1)" for i in range(1, 6))),
        *jobs("real_draw", "curves", formula=curves, cells=1),
    ]


def numeric() -> list[Job]:
    terms = " + ".join(f"exp(sin({i}))" for i in range(1, 300))
    tower = ["x0^5 + t - 1", *(f"x{i + 1}^3 + x{i + 1} - x{i} - 1" for i in range(11))]
    waves = "sin(90*x*y) = z, cos(70*y*z) = x, sin(80*x + z) = y"
    noise = ",".join(f"{RNG.random():.12f} + {RNG.random():.12f}*i" for _ in range(1500))
    return [
        *jobs("real_digits", "many digits", source=terms, digits=30_000),
        *jobs("soft_sign", "a hidden zero", source=f"sin(pi + {terms}) + sin({terms})", digits=30_000),
        *jobs("soft_round", "many digits", source=f"10^30000*({terms})"),
        *jobs("trisect", "many digits", source="cos(x) - x*exp(sin(x))", within="[0,1]", digits=30_000),
        *jobs("bisect", "waves", source=waves, within="[-2,2]", boxes=10**8),
        *jobs(
            "ring_nearest_singularity",
            "many terms",
            ring(names(12) + ",t"),
            equations=tower,
            var=12,
            start=",".join("1" * 12),
            terms=4096,
        ),
        *jobs("interpolate_numeric", "noise", source=noise, orders="1009,1013"),
    ]


def applied() -> list[Job]:
    phase = ring("q1,q2,q3,p1,p2,p3")
    hamiltonian = "q1*p1 + 101*q2*p2 + 10007*q3*p3 + (q1 + q2 + q3 + p1 + p2 + p3)^3"
    pendulums = "p1^2/2 + p2^2/2 + p3^2/2 + eps*(cos(q1) + p1*cos(q1 - q2) + cos(q2 + 2*q3))"
    reactions = "\n".join("X{} + X{} -> X{} + 2 X{}, k".format(*RNG.sample(range(900), 4)) for _ in range(800))
    word = "*".join(f"y{i}" for i in (1, 2, 1, 3, 1, 2, 4, 1, 1, 2, 3, 5, 1, 2))
    fraction = f"1/(({names(12, '+')})^6 + 1) + ({names(12, '+', 'y{}')})^6"
    return [
        *jobs("poly_birkhoff poly_birkhoff_transformation", "a high degree", phase, hamiltonian=hamiltonian, degree=20),
        *jobs("lie_deprit lie_deprit_transformation", "a high degree", phase, source=pendulums, degree=12),
        *jobs("mass_action", "many species", source=reactions),
        *jobs("decouple", "many variables", source=fraction),
        # A root of the class polynomial of -15, in which this prime is inert.
        *jobs(
            "poly_is_supersingular",
            "a long prime",
            ring("", f"F_{2**1279 - 1}(j: j^2 + 191025*j - 121287375)"),
            invariant="j",
        ),
        *jobs("curve_of_order", "a long order", points="2^1279 - 1"),
        *jobs("hilbert_class_polynomial", "a large class number", discriminant=-9_999_991),
        *jobs("shuffle stuffle", "long words", source=f"{word}, y6*{word}"),
        *jobs("lyndon_words", "long words", source="a, b, c", length=17),
        *jobs("lyndon_factors", "a long word", source="*".join(RNG.choices("ab", k=500_000))),
        *jobs("lyndon_basis regularized_zeta harmonic_asymptotics polylog_asymptotics", "a long word", source=word),
        *jobs("regularized_zeta", "reduced", source="y2*y1*y3*y1*y2*y3", reduce=True),
        *jobs("fermat_irreducibles", "a high degree", n=3000),
        *jobs("fermat_ramification", "a high degree", n=250),
        *jobs("fermat_characters", "a high degree", n=90),
        *jobs("fermat_hilbert_series", "the ideal", n=48, ring="ideal", label="0,1,triv"),
        *jobs("fermat_coefficients", "the ideal", n=512, ring="ideal", label="0,1,triv", terms=100),
        *jobs("chevalley_weil", "many terms", quotient_genus=2, dimension=1, trivial=1, terms=10**7),
    ]


def polyhedra() -> list[Job]:
    def knapsack(count: int, bound: str) -> str:
        weights = " + ".join(f"{RNG.randrange(1000, 9999)}*x{i}" for i in range(count))
        return f"{names(count, ', ', 'x{} >= 0')}, {weights} <= {bound}"

    return [
        *jobs("polyhedron_integer_hull polyhedron_integer_hull_facets", "a knapsack", source=knapsack(9, "1000003")),
        *jobs("polyhedron_periodic_hull", "a knapsack", source=knapsack(3, "n"), params="n"),
    ]


SUBJECTS = (
    *(reading, arithmetic, fractions, interpolation, factors, resultants, matrices, ideals, sets, quotients, booleans),
    *(modules, operators, linear_systems, differential_systems, triangular, roots, local, real, numeric, applied),
    polyhedra,
)
JOBS: list[Job] = []
for subject in SUBJECTS:
    # So a change to one subject leaves the input of the others alone.
    RNG.seed(subject.__name__)
    JOBS += subject()
