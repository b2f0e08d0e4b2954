// Calls that replace a handle, arrays of words, black boxes, and the binary form in memory.

#include "check.h"

static void in_place(void) {
    elim_handle *ring = MAKE(elim_ring_new, "Z", NULL, "x,y", NULL), *other = MAKE(elim_ring_new, "7", NULL, "x", NULL);
    elim_handle *a = MAKE(elim_poly_parse, ring, "x + 1"), *b = MAKE(elim_poly_parse, ring, "y - 1"), *sum = NULL, *kept;
    OK(elim_poly_add_mul_into(context, a, b, &sum));
    kept = *slot() = sum;
    OK(elim_retain(kept));
    OK(elim_poly_add_into(context, sum, a, &sum));
    CHECK(prints(sum, "x*y + y") && prints(kept, "x*y - x + y - 1"));
    OK(elim_poly_mul_into(context, sum, sum, &sum));
    OK(elim_poly_sub_into(context, sum, sum, &sum));
    OK(elim_poly_add_mul_into(context, a, a, &sum));
    // The coefficients outgrow a word.
    for (int i = 0; i < 2; i++) OK(elim_poly_scale_into(context, sum, INT64_MIN, &sum));
    kept = MAKE(elim_poly_parse, ring, "2^126*(x + 1)^2");
    CHECK(prints(MAKE(elim_poly_sub, sum, kept), "0"));
    FAILS(ELIM_BAD_ARGUMENT, "ring", elim_poly_add_into(context, sum, MAKE(elim_poly_constant, other, 1), &sum));
    CHECK(prints(MAKE(elim_poly_sub, sum, kept), "0"));
    // The memory of a released result serves one of another ring.
    elim_release(sum);
    CHECK(prints(MAKE(elim_poly_scale, MAKE(elim_ring_generator, other, 0), -1), "6*x"));

    OK(elim_context_cancel(context));
    FAILS(ELIM_CANCELLED, "cancel", elim_poly_mul(context, a, b, &sum));
    OK(elim_context_resume(context));
}

static void words(void) {
    const int64_t given[] = {-1, 0, 9, 7}, sizes[] = {2, -1}, limbs[] = {0, 1, 5};
    int64_t found[4], found_limbs[3], count;
    elim_handle *ring = MAKE(elim_ring_new, "7", NULL, "x", NULL), *integers = MAKE(elim_ring_new, "Z", NULL, "", NULL);
    elim_handle *poly = MAKE(elim_poly_from_words, ring, 0, given, 4), *matrix;
    CHECK(prints(poly, "2*x^2 + 6") && prints(MAKE(elim_poly_evaluate_words, poly, given, 1), "1"));
    OK(elim_poly_words(context, poly, 0, found, 4));
    CHECK(found[0] == 6 && found[1] == 0 && found[2] == 2);
    CHECK(elim_poly_words(context, poly, 0, found, 2) != ELIM_OK);

    matrix = MAKE(elim_matrix_from_words, integers, 2, 2, given, 4);
    OK(elim_matrix_words(context, MAKE(elim_matrix_mul, matrix, matrix), found, 4));
    CHECK(found[0] == 1 && found[2] == 54 && prints(MAKE(elim_matrix_det, matrix), "-7"));
    matrix = MAKE(elim_matrix_from_limbs, integers, 1, 2, sizes, limbs, 2);
    CHECK(prints(matrix, "[[18446744073709551616, -5]]") && elim_matrix_words(context, matrix, found, 4) == ELIM_LIMIT);
    OK(elim_matrix_limbs(context, matrix, found, found_limbs, 2, 3, &count));
    CHECK(count == 3 && memcmp(found, sizes, sizeof sizes) == 0 && memcmp(found_limbs, limbs, sizeof limbs) == 0);
}

// s*t + 1, until the calls that `data` allows are used up.
static int32_t probe(void *data, int64_t prime, const int64_t *point, int64_t *values) {
    values[0] = (point[0] * point[1] + 1) % prime;
    return --*(int *)data < 0 ? ELIM_LIMIT : ELIM_OK;
}

static void black_box(void) {
    elim_handle *field = MAKE(elim_ring_new, "2147483647", "s,t", "", NULL), *functions;
    int calls = 1000;
    CHECK(prints(MAKE(elim_reconstruct, field, 1, probe, &calls), "[s*t + 1]"));
    calls = 2;
    FAILS(ELIM_CANCELLED, "black box", elim_reconstruct(context, field, 1, probe, &calls, &functions));
}

static void bytes(void) {
    uint8_t stored[256];
    int64_t size, asked;
    elim_handle *system = MAKE(elim_parse_system, "x/2 - y", NULL, NULL, NULL, NULL), *read;
    OK(elim_to_bytes(context, system, NULL, 0, &asked));
    OK(elim_to_bytes(context, system, stored, sizeof stored, &size));
    read = MAKE(elim_from_bytes, stored, size);
    CHECK(size == asked && prints(MAKE(elim_record_get, read, "ring"), "Q[x, y]"));
    FAILS(ELIM_PARSE_ERROR, "truncated", elim_from_bytes(context, stored, size - 1, &read));
    stored[size / 2] ^= 1;
    FAILS(ELIM_PARSE_ERROR, "checksum", elim_from_bytes(context, stored, size, &read));
}

int main(void) {
    start();
    in_place();
    words();
    black_box();
    bytes();
    return finish();
}
