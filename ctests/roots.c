// Roots, solutions, multiplicities, series and Weil algebras through the C ABI.

#include "check.h"

static elim_handle *ring;

#define POLY(text) MAKE(elim_poly_parse, ring, text)
#define POLYS(text) MAKE(elim_poly_parse_list, ring, text)
#define ITEM(list, index) MAKE(elim_list_get, list, index)
#define PART(record, name) MAKE(elim_record_get, record, name)

static void roots(void) {
    elim_handle *found = MAKE(elim_poly_real_roots, POLY("(x^2 - 2)*(3*x - 1)^2"), 4), *root, *out;
    CHECK(prints(ITEM(found, 1), "{decimal: 0.3333, lower: 1/3, upper: 1/3, multiplicity: 2, root: 0.333333333333333}"));
    root = PART(ITEM(found, 2), "root");
    CHECK(prints(PART(MAKE(elim_root_refine, root, 25), "decimal"), "1.414213562373095048801689"));
    CHECK(prints(MAKE(elim_root_sign_of, root, POLY("x^4 - 4")), "0"));
    elim_handle *line = MAKE(elim_ring_new, "Q", "", "t", "lex"), *point = MAKE(elim_list_new, &root, 1);
    CHECK(prints(MAKE(elim_poly_sign_at, MAKE(elim_poly_parse, line, "t - 3/2"), point), "-1"));
    CHECK(prints(PART(MAKE(elim_poly_value_at, MAKE(elim_poly_parse, line, "t^3"), point, 5), "decimal"), "2.8284"));
    CHECK(prints(MAKE(elim_poly_count_real_roots, POLY("x^3 - x"), POLY("0"), POLY("1")), "2"));
    CHECK(prints(PART(ITEM(MAKE(elim_poly_complex_roots, POLY("x^2 + 2"), 3), 1), "decimal"), "1.41*i"));
    CHECK(prints(PART(ITEM(MAKE(elim_poly_root_radii, POLY("x^2 + 2"), 2), 0), "decimal"), "1.4"));
    CHECK(prints(MAKE(elim_poly_positive_root_bound, POLY("x^2 - 4")), "2"));
    FAILS(ELIM_UNDEFINED, "zero polynomial", elim_poly_real_roots(context, POLY("0"), 5, &out));
    FAILS(ELIM_BAD_ARGUMENT, "one variable", elim_poly_real_roots(context, POLY("x - y"), 5, &out));
}

static void systems(void) {
    const int64_t blocks[] = {0, 1};
    OK(elim_context_set_certify(context, 1));
    elim_handle *found = MAKE(elim_solve_system, ring, POLYS("x^2 + y^2 - 1, y - x^2"), 4, 1);
    elim_handle *matrix = MAKE(elim_matrix_parse, ring, "[[0, 1], [13, -6]]");
    CHECK(prints(PART(ITEM(ITEM(PART(found, "real"), 0), 0), "decimal"), "-0.7862"));
    CHECK(prints(PART(ITEM(ITEM(PART(found, "complex"), 1), 0), "decimal"), "1.272*i"));
    CHECK(prints(PART(MAKE(elim_solve_system, ring, POLYS("x*y"), 4, 0), "dimension"), "1"));
    CHECK(prints(MAKE(elim_multihomogeneous_bezout, ring, POLYS("x*y - 1, x*y + x"), blocks, 2),
                 "{number: 2, orientations: 2}"));
    CHECK(prints(MAKE(elim_matrix_distance_equation, matrix), "z^2 - 188*z + 484"));
    CHECK(prints(PART(PART(MAKE(elim_matrix_nearest_double_eigenvalue, matrix, 5), "distance"), "decimal"), "1.6158"));
}

static void series(void) {
    const int64_t x = 0, y = 1;
    elim_handle *f = MAKE(elim_series_new, POLY("y^2 - y + x"), &x, 1), *out;
    elim_handle *solution = MAKE(elim_series_solve_implicit, f, y, POLY("0"));
    elim_handle *factors = PART(MAKE(elim_series_hensel_factors, f, y), "factors");
    elim_handle *values = MAKE(elim_list_new, &solution, 1);
    CHECK(prints(MAKE(elim_series_part, solution, 5), "14*x^5"));
    CHECK(prints(MAKE(elim_series_truncate, MAKE(elim_series_substitute, f, &y, 1, values), 9), "0"));
    CHECK(prints(MAKE(elim_series_truncate, MAKE(elim_series_mul, ITEM(factors, 0), ITEM(factors, 1)), 9), "y^2 + x - y"));
    CHECK(prints(MAKE(elim_series_truncate, PART(MAKE(elim_series_weierstrass, f, y), "polynomial"), 2), "-x + y"));
    FAILS(ELIM_UNDEFINED, "not a unit", elim_series_inverse(context, solution, &out));
    CHECK(prints(MAKE(elim_intersection_multiplicity, ring, POLYS("y^2 - x^3, y"), POLYS("0, 0")), "3"));
    CHECK(prints(MAKE(elim_intersection_multiplicity, ring, POLYS("x*y, x^2"), POLYS("0, 1")), "-1"));
}

static void algebras(void) {
    const int64_t orders[] = {2, 1};
    elim_handle *weil = MAKE(elim_weil_new, ring, POLYS("x^2, y^2")), *out;
    CHECK(prints(PART(MAKE(elim_weil_structure, MAKE(elim_weil_tensor, weil, weil)), "highest_powers"), "[1, 1, 1, 1]"));
    CHECK(prints(PART(ITEM(MAKE(elim_weil_evaluate, weil, "exp(2*x)*sin(y)", "2, pi/6", 6), 3), "decimal"), "94.5668"));
    CHECK(prints(PART(PART(ITEM(MAKE(elim_function_derivatives, ring, "x^3*y", "1, 0", orders, 2, 6), 5), "value"),
                      "lower"), "6"));
    FAILS(ELIM_UNDEFINED, "not nilpotent", elim_weil_new(context, ring, POLYS("x^2 - 1, y"), &out));
}

int main(void) {
    start();
    ring = MAKE(elim_ring_new, "Q", "", "x,y", "");
    roots();
    systems();
    series();
    algebras();
    return finish();
}
