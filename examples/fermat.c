// The equivariant Hilbert series of the canonical ring of the Fermat quartic, for each irreducible.

#include "example.h"

int main(void) {
    elim_context *cx;
    elim_handle *all, *series;
    int64_t count;
    require(NULL, elim_context_new(&cx));

    require(cx, elim_fermat_hilbert_series(cx, 4, "canonical", NULL, &all));
    require(cx, elim_list_length(cx, all, &count));
    for (int64_t i = 0; i < count; i++) {
        require(cx, elim_list_get(cx, all, i, &series));
        show_part(cx, series, "label");
        show_part(cx, series, "numerator");
        show_part(cx, series, "denominator");
        elim_release(series);
    }

    elim_release(all);
    elim_context_free(cx);
    return 0;
}
