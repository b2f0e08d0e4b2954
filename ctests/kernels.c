// Bases, subresultants, matrices, gcds and factors through the C ABI, on inputs that other systems have got wrong.

#include "check.h"

static elim_handle *ring;

static elim_handle *poly(const char *text) {
    return MAKE(elim_poly_parse, ring, text);
}

static elim_handle *matrix(const char *text) {
    return MAKE(elim_matrix_parse, ring, text);
}

static elim_handle *part(const elim_handle *record, const char *name) {
    return MAKE(elim_record_get, record, name);
}

static void subresultants(void) {
    elim_handle *chain = MAKE(elim_chain_new, poly("x^4 - 1"), poly("x^2 - 1"), 0), *out;
    CHECK(prints(MAKE(elim_poly_resultant, poly("x + 2"), poly("x^3"), 0), "-8"));
    CHECK(prints(MAKE(elim_poly_discriminant, poly("x^2 + y*x + z"), 0), "y^2 - 4*z"));
    CHECK(prints(MAKE(elim_chain_all, chain), "[0, 0]"));
    CHECK(elim_chain_get(context, chain, 2, &out) == ELIM_BAD_ARGUMENT);
}

static void matrices(void) {
    elim_handle *lu = MAKE(elim_matrix_fflu, matrix("[[0, x, 1], [0, x^2, x]]")), *out;
    CHECK(prints(part(lu, "rank"), "1"));
    CHECK(prints(MAKE(elim_matrix_det, matrix("[[x + 1, 1], [x + 2, 0]]")), "-x - 2"));
    CHECK(prints(MAKE(elim_matrix_det, matrix("[]")), "1"));
    CHECK(elim_matrix_det(context, matrix("[[1, 2]]"), &out) != ELIM_OK);
    CHECK(elim_matrix_inverse(context, matrix("[[0]]"), &out) == ELIM_UNDEFINED);
}

static void divisors(void) {
    CHECK(prints(MAKE(elim_poly_gcd, poly("x - 4851"), poly("(x - 4851)(2x + 1)")), "x - 4851"));
    CHECK(prints(MAKE(elim_poly_factor, poly("-2(x + y)^2")), "{constant: -2, factors: [x + y], multiplicities: [2]}"));
}

static void bases(void) {
    elim_handle *basis = MAKE(elim_basis_new, ring, MAKE(elim_poly_parse_list, ring, "0, x^2, y^2, z"));
    elim_handle *hilbert = MAKE(elim_basis_hilbert, basis);
    CHECK(prints(MAKE(elim_basis_groebner, basis), "[z, y^2, x^2]"));
    CHECK(prints(part(MAKE(elim_basis_janet, basis), "polynomials"), "[z, y*z, x*z, y^2, x^2, x*y*z, x*y^2]"));
    CHECK(prints(MAKE(elim_basis_normal_form, basis, poly("(x + y + z)^2")), "2*x*y"));
    CHECK(prints(part(hilbert, "dimension"), "0") && prints(part(hilbert, "degree"), "4"));
}

int main(void) {
    start();
    ring = MAKE(elim_ring_new, "Z", NULL, "x,y,z", NULL);
    subresultants();
    matrices();
    divisors();
    bases();
    return finish();
}
