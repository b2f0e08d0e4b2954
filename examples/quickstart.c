#include <eliminant.h>
#include <stdio.h>

int main(void) {
    elim_context *cx;
    elim_handle *ring = NULL, *f = NULL, *g = NULL, *resultant = NULL;
    char text[256];
    if (elim_context_new(&cx) != ELIM_OK) return 1;
    const int failed = elim_ring_new(cx, "Q", NULL, "x,y", NULL, &ring) ||
                       elim_poly_parse(cx, ring, "x^2 + y^2 - 1", &f) || elim_poly_parse(cx, ring, "x*y - 2", &g) ||
                       elim_poly_resultant(cx, f, g, 1, &resultant) ||
                       elim_print(cx, resultant, text, sizeof text, NULL);
    if (failed) elim_context_message(cx, text, sizeof text, NULL);
    puts(text); // x^4 - x^2 + 4
    elim_release(resultant), elim_release(f), elim_release(g), elim_release(ring);
    elim_context_free(cx);
    return failed;
}
