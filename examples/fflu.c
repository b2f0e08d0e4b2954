// The fraction-free LU decomposition Pr A Pc = L D^-1 U of a Vandermonde matrix.

#include "example.h"

int main(void) {
    const char *parts[] = {"rank", "row_order", "column_order", "lower", "diagonal", "upper"};
    elim_context *cx;
    elim_handle *ring, *matrix, *lu;
    require(NULL, elim_context_new(&cx));
    require(cx, elim_ring_new(cx, "Z", NULL, "a,b,c", NULL, &ring));
    require(cx, elim_matrix_parse(cx, ring, "[[1, a, a^2], [1, b, b^2], [1, c, c^2]]", &matrix));

    require(cx, elim_matrix_fflu(cx, matrix, &lu));
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) show_part(cx, lu, parts[i]);

    elim_release(ring);
    elim_release(matrix);
    elim_release(lu);
    elim_context_free(cx);
    return 0;
}
