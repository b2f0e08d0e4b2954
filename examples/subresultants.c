// The subresultant chain of two plane curves in y: S0 vanishes under their common points, and S1 gives y there.

#include "example.h"

int main(void) {
    const int64_t y = 1;
    elim_context *cx;
    elim_handle *ring, *a, *b, *chain;
    int64_t length;
    require(NULL, elim_context_new(&cx));
    require(cx, elim_ring_new(cx, "Z", NULL, "x,y", NULL, &ring));
    require(cx, elim_poly_parse(cx, ring, "y^3 - x^3 + x*y", &a));
    require(cx, elim_poly_parse(cx, ring, "x^2 + y^2 - 1", &b));

    require(cx, elim_chain_new(cx, a, b, y, &chain));
    require(cx, elim_chain_length(cx, chain, &length));
    for (int k = 0; k < length; k++) {
        elim_handle *subresultant;
        char name[16];
        require(cx, elim_chain_get(cx, chain, k, &subresultant));
        sprintf(name, "S%d", k);
        show(cx, name, subresultant);
        elim_release(subresultant);
    }

    elim_release(ring);
    elim_release(a);
    elim_release(b);
    elim_release(chain);
    elim_context_free(cx);
    return 0;
}
