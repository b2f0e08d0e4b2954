// The Killing vectors of the plane, a parametrisation of the divergence-free fields, and the Koszul complex.

#include "example.h"

int main(void) {
    elim_context *cx;
    elim_handle *plane, *system, *janet, *count, *ring, *weyl, *divergence, *found, *ideal, *resolution;
    require(NULL, elim_context_new(&cx));

    require(cx, elim_ring_new(cx, "Q", "", "x,y", "", &plane));
    require(cx, elim_pde_differential(cx, plane, "diff(u,x), diff(v,y), diff(u,y) + diff(v,x)", "u,v", "", "",
                                      &system));
    require(cx, elim_pde_janet(cx, system, &janet));
    show_part(cx, janet, "forms");
    require(cx, elim_pde_free_constants(cx, system, &count));
    show(cx, "free constants", count);

    require(cx, elim_ring_new(cx, "Q", "", "x,y,dx,dy", "", &ring));
    require(cx, elim_algebra_new(cx, ring, "", &weyl));
    require(cx, elim_algebra_parse_matrix(cx, weyl, "[[dx, dy]]", &divergence));
    require(cx, elim_algebra_parametrize(cx, weyl, divergence, &found));
    show(cx, "parametrisation", found);

    require(cx, elim_matrix_parse(cx, plane, "[[x], [y]]", &ideal));
    require(cx, elim_matrix_resolution(cx, ideal, &resolution));
    show(cx, "resolution", resolution);

    elim_handle *const all[] = {plane, system, janet, count, ring, weyl, divergence, found, ideal, resolution};
    for (size_t i = 0; i < sizeof all / sizeof *all; i++) elim_release(all[i]);
    elim_context_free(cx);
    return 0;
}
