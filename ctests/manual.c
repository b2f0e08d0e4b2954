// The fragments that docs/embedding.md and docs/rational.md show.

#include "check.h"

static void sum_in_place(elim_context *cx, elim_handle *const *a, elim_handle *const *b, int count) {
    elim_handle *sum = NULL;
    for (int i = 0; i < count; i++) elim_poly_add_mul_into(cx, a[i], b[i], &sum);
    CHECK(prints(*slot() = sum, "x^4 + 3*x^2*y^2 + y^4 - 2*x^2 - 4*x*y - 2*y^2 + 5"));
}

static int interrupted(void) {
    return 0;
}

static void time_slices(elim_context *cx, const elim_handle *f, const elim_handle *g) {
    int32_t status;
    elim_handle *result = NULL;
    elim_context_set_slice(cx, 0.05);
    status = elim_poly_resultant(cx, f, g, 1, &result);
    while (status == ELIM_PENDING && !interrupted()) status = elim_context_poll(cx, &result);
    elim_context_abandon(cx);
    CHECK(status == ELIM_OK && prints(*slot() = result, "x^4 - x^2 + 4"));
}

// allocator.c checks the effect of the same lines in the command.
static void keep_freed_pages(void) {
    void *volatile block = malloc(16 << 20); // volatile, or the compiler drops both calls
    free(block);
}

// s + 2*t
static int32_t probe(void *data, int64_t prime, const int64_t *point, int64_t *values) {
    (void)data;
    values[0] = (point[0] + 2 * point[1]) % prime;
    return ELIM_OK; // or ELIM_UNDEFINED at a division by zero
}

static void black_box(elim_context *cx) {
    elim_handle *field = NULL, *functions = NULL;
    elim_ring_new(cx, "Q", "s,t", "", NULL, &field);
    elim_reconstruct(cx, field, 1, probe, NULL, &functions);
    *slot() = field;
    CHECK(prints(*slot() = functions, "[s + 2*t]"));
}

int main(void) {
    keep_freed_pages();
    start();
    const elim_handle *ring = MAKE(elim_ring_new, "Q", NULL, "x,y", NULL);
    elim_handle *polys[2];
    polys[0] = MAKE(elim_poly_parse, ring, "x^2 + y^2 - 1");
    polys[1] = MAKE(elim_poly_parse, ring, "x*y - 2");
    sum_in_place(context, polys, polys, 2);
    black_box(context);
    time_slices(context, polys[0], polys[1]);
    return finish();
}
