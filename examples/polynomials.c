// Multiplies two polynomials over Q, and divides the product again.

#include "example.h"

int main(void) {
    elim_context *cx;
    elim_handle *ring, *a, *b, *product, *quotient;
    require(NULL, elim_context_new(&cx));
    require(cx, elim_ring_new(cx, "Q", NULL, "x,y", "degrevlex", &ring));
    require(cx, elim_poly_parse(cx, ring, "(x + y/2)^2", &a));
    require(cx, elim_poly_parse(cx, ring, "x - y", &b));

    require(cx, elim_poly_mul(cx, a, b, &product));
    show(cx, "product", product);
    require(cx, elim_poly_div_exact(cx, product, b, &quotient));
    show(cx, "quotient", quotient);

    elim_release(ring);
    elim_release(a);
    elim_release(b);
    elim_release(product);
    elim_release(quotient);
    elim_context_free(cx);
    return 0;
}
