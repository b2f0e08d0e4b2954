// Triangular sets, Dixon resultants and the prover through the C ABI.

#include "check.h"

static elim_handle *part(const elim_handle *record, const char *name) {
    return MAKE(elim_record_get, record, name);
}

int main(void) {
    const char *trivial = "collinear(A,B,C) collinear(A,B,D) collinear(A,C,D)";
    const char *desargues = "collinear(O,A,D) collinear(O,B,E) collinear(O,C,F) collinear(A,B,P) collinear(D,E,P) "
                            "collinear(B,C,Q) collinear(E,F,Q) collinear(C,A,R) collinear(F,D,R) collinear(P,Q,R)";
    const int64_t first[] = {0};
    int64_t doubtful;
    char certificate[4096];
    elim_handle *ring, *polys, *none, *found, *out;
    start();

    ring = MAKE(elim_ring_new, "Q", "u", "x, y", "lex");
    polys = MAKE(elim_poly_parse_list, ring, "x*y - u, x - y");
    none = MAKE(elim_poly_parse_list, ring, "[]");
    found = MAKE(elim_list_get, part(MAKE(elim_triangular_decomposition, ring, polys, none, "thomas"), "components"), 0);
    CHECK(prints(part(found, "equations"), "[y^2 - u, x*y - u]") && prints(part(found, "main_variables"), "[1, 0]"));
    FAILS(ELIM_BAD_ARGUMENT, "choose from", elim_triangular_decomposition(context, ring, polys, none, "other", &out));
    found = MAKE(elim_characteristic_set, ring, polys);
    CHECK(prints(MAKE(elim_poly_pseudo_remainder, MAKE(elim_poly_parse, ring, "x^2"), found), "u^2"));
    CHECK(prints(MAKE(elim_variable_graph, ring, polys), "{edges: [[0, 1]], fill: [], order: [0, 1]}"));
    CHECK(prints(MAKE(elim_mccallum_projection, ring, polys, 0), "[y, y^2 - u]"));
    CHECK(prints(MAKE(elim_projection_order, ring, polys, "sotd"), "[0, 1]"));

    CHECK(prints(part(MAKE(elim_dixon_matrix, ring, polys, first, 1), "row_monomials"), "[1]"));
    found = MAKE(elim_dixon_resultant, ring, polys, first, 1);
    OK(elim_integer_value(context, MAKE(elim_list_get, part(found, "maybe_extraneous"), 0), &doubtful));
    CHECK(prints(part(found, "factors"), "[y^2 - u]") && !doubtful);
    FAILS(ELIM_BAD_ARGUMENT, "one more polynomial", elim_dixon_resultant(context, ring, none, first, 1, &out));

    CHECK(prints(part(MAKE(elim_prove, ring, polys, none, MAKE(elim_poly_parse, ring, "x^2 - u")), "verdict"), "proved"));
    CHECK(prints(MAKE(elim_discover, ring, polys, none, MAKE(elim_poly_parse, ring, "x - 2")), "[[u - 4]]"));
    found = part(MAKE(elim_construction_answer, "point A B C; prove on(foot(C, line(A, B)), line(B, A))"), "finding");
    CHECK(prints(part(found, "verdict"), "proved") && prints(part(found, "statements"), "[A and B are distinct]"));
    FAILS(ELIM_BAD_ARGUMENT, "line 2: B is not defined",
          elim_construction_answer(context, "point A\nprove A = B", &out));

    OK(elim_print(context, part(MAKE(elim_prove_incidence, desargues), "certificate"), certificate, sizeof certificate, NULL));
    CHECK(prints(part(MAKE(elim_check_incidence, desargues, certificate), "verdict"), "proved"));
    FAILS(ELIM_UNDEFINED, "does not imply", elim_check_incidence(context, trivial, "[A,B,C] = [A,B,C]", &out));
    return finish();
}
