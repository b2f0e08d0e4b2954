// The Janet basis and the Hilbert series of the twisted cubic.

#include "example.h"

int main(void) {
    elim_context *cx;
    elim_handle *ring, *system, *basis, *janet, *hilbert;
    require(NULL, elim_context_new(&cx));
    require(cx, elim_context_set_timeout(cx, 60));
    require(cx, elim_ring_new(cx, "Q", NULL, "x,y,z,w", "degrevlex", &ring));
    require(cx, elim_poly_parse_list(cx, ring, "x*z = y^2, y*w = z^2, x*w = y*z", &system));

    require(cx, elim_basis_new(cx, ring, system, &basis));
    require(cx, elim_basis_janet(cx, basis, &janet));
    show_part(cx, janet, "polynomials");
    show_part(cx, janet, "multiplicative_variables");
    require(cx, elim_basis_hilbert(cx, basis, &hilbert));
    show(cx, "Hilbert series", hilbert);

    elim_release(ring);
    elim_release(system);
    elim_release(basis);
    elim_release(janet);
    elim_release(hilbert);
    elim_context_free(cx);
    return 0;
}
