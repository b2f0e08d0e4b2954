// Polynomials in bulk, as flat arrays of exponents and limbs.

#include "check.h"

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
    return finish();
}
