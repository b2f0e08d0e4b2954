// Polynomials in bulk, as flat arrays of exponents and limbs.

#include "check.h"

// An algebraic generator has an exponent of its own, after those of the variables and the parameters.
static void with_generators(void) {
    // 3t·a^3 + 4x·a + 2x.
    const int64_t exponents[] = {0, 1, 3, 1, 0, 1, 1, 0, 0}, sizes[] = {1, 1, 1}, limbs[] = {3, 4, 2};
    const int64_t reduced_exponents[] = {1, 0, 1, 1, 0, 0, 0, 1, 1}, reduced_sizes[] = {1, 1, -1};
    int64_t term_count, limb_count, e[9], s[3], l[3];
    elim_handle *ring = MAKE(elim_ring_new, "Q(a: a^2 + 1)", "t", "x", NULL), *out;
    elim_handle *poly = MAKE(elim_poly_from_terms, ring, exponents, sizes, limbs, 3);

    CHECK(prints(poly, "(4*a + 2)*x - 3*t*a") && prints(MAKE(elim_ring_algebraic_generators, ring), "[a]"));
    CHECK(elim_poly_size(context, poly, &term_count, &limb_count) == ELIM_OK && term_count == 3 && limb_count == 3);
    OK(elim_poly_terms(context, poly, e, s, l, 3, 3));
    CHECK(!memcmp(e, reduced_exponents, sizeof e) && !memcmp(s, reduced_sizes, sizeof s));

    CHECK(prints(MAKE(elim_poly_parse, MAKE(elim_ring_new, "GF(4)", NULL, "x", NULL), "a^2*x"), "(a + 1)*x"));
    CHECK(prints(MAKE(elim_poly_parse, MAKE(elim_ring_new, "Z/12", NULL, "x", NULL), "(6*x + 1)^2"), "1"));
    FAILS(ELIM_BAD_ARGUMENT, "factor a - 1", elim_ring_new(context, "Q(a: a^2 - 1)", NULL, "x", NULL, &out));
}

int main(void) {
    // 3y - (2^64 + 5)x^2 + 4y + 0x + (2^64 - 1): out of order, with a repeat and a zero.
    const int64_t exponents[] = {0, 1, 2, 0, 0, 1, 1, 0, 0, 0}, sizes[] = {1, -2, 1, 0, 1}, limbs[] = {3, 5, 1, 4, -1};
    const int64_t sorted_exponents[] = {2, 0, 0, 1, 0, 0}, sorted_sizes[] = {-2, 1, 1}, sorted_limbs[] = {5, 1, 7, -1};
    const int64_t negative[] = {0, -1};
    int64_t term_count, limb_count, e[6], s[3], l[4];
    elim_handle *ring, *poly, *out;
    start();

    ring = MAKE(elim_ring_new, "Q", NULL, "x,y", NULL);
    poly = MAKE(elim_poly_from_terms, ring, exponents, sizes, limbs, 5);
    CHECK(prints(poly, "-18446744073709551621*x^2 + 7*y + 18446744073709551615"));
    CHECK(elim_poly_size(context, poly, &term_count, &limb_count) == ELIM_OK && term_count == 3 && limb_count == 4);
    OK(elim_poly_terms(context, poly, e, s, l, 3, 4));
    CHECK(!memcmp(e, sorted_exponents, sizeof e) && !memcmp(s, sorted_sizes, sizeof s));
    CHECK(!memcmp(l, sorted_limbs, sizeof l));

    FAILS(ELIM_BAD_ARGUMENT, "room", elim_poly_terms(context, poly, e, s, l, 2, 4));
    FAILS(ELIM_BAD_ARGUMENT, "room", elim_poly_terms(context, poly, e, s, l, 3, 3));
    FAILS(ELIM_BAD_ARGUMENT, "negative", elim_poly_from_terms(context, ring, negative, sizes, limbs, 1, &out));
    FAILS(ELIM_BAD_ARGUMENT, "NULL", elim_poly_from_terms(context, ring, exponents, sizes, NULL, 1, &out));
    CHECK(prints(MAKE(elim_poly_from_terms, ring, NULL, NULL, NULL, 0), "0"));

    // Fractions cross as a numerator and a denominator, and residues as 0..p-1.
    poly = MAKE(elim_poly_parse, ring, "x/2 - 1/3");
    OK(elim_poly_terms(context, poly, e, s, l, 3, 4));
    CHECK(l[0] == 3 && l[1] == 2 && s[1] == -1 && prints(MAKE(elim_poly_denominator, poly), "6"));
    ring = MAKE(elim_ring_new, "11", NULL, "x,y", NULL);
    CHECK(prints(MAKE(elim_poly_from_terms, ring, exponents, sizes, limbs, 5), "x^2 + 7*y + 4"));
    with_generators();
    return finish();
}
