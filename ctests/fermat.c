// Equivariant Hilbert series through the C ABI.

#include "check.h"

int main(void) {
    elim_handle *table, *row, *out, *counts[2], *points[6];
    int64_t count, value;
    start();

    CHECK(elim_list_length(context, MAKE(elim_fermat_irreducibles, 6, NULL), &count) == ELIM_OK && count == 19);
    CHECK(prints(MAKE(elim_fermat_irreducibles, 6, "2,1,triv"),
                 "[{label: 1,2,triv, kappa: 1, lambda: 2, rho: triv, dimension: 6, dual: 3,4,triv}]"));
    CHECK(prints(MAKE(elim_fermat_hilbert_series, 6, "canonical", "0,1,triv"),
                 "[{label: 0,1,triv, numerator: t^3, denominator: t^5 - 2*t^4 + t^3 + t^2 - 2*t + 1}]"));
    row = MAKE(elim_list_get, MAKE(elim_fermat_coefficients, 9, "ideal", "0,3,triv", 21), 0);
    OK(elim_integer_value(context, MAKE(elim_list_get, MAKE(elim_record_get, row, "coefficients"), 20), &value));
    CHECK(value == INT64_C(120524445331));
    table = MAKE(elim_fermat_characters, 4, "0,0,stan");
    CHECK(prints(MAKE(elim_record_get, table, "values"), "[[2, 2, 2, 2, 2, 0, 0, 0, 0, -1]]"));

    // The hyperelliptic involution in genus 2.
    for (int i = 0; i < 2; i++) counts[i] = MAKE(elim_integer_new, i);
    for (int i = 0; i < 6; i++) points[i] = MAKE(elim_list_new, counts, 2);
    row = MAKE(elim_chevalley_weil, 0, 1, 0, MAKE(elim_list_new, points, 6), 4);
    CHECK(prints(MAKE(elim_record_get, row, "coefficients"), "[0, 2, 0, 4]"));
    FAILS(ELIM_BAD_ARGUMENT, "inconsistent",
          elim_chevalley_weil(context, 0, 1, 0, MAKE(elim_list_new, points, 5), 4, &out));
    FAILS(ELIM_BAD_ARGUMENT, "must be a list", elim_chevalley_weil(context, 0, 1, 0, points[0], 4, &out));
    FAILS(ELIM_BAD_ARGUMENT, "at least 4", elim_fermat_hilbert_series(context, 3, "ideal", NULL, &out));
    FAILS(ELIM_BAD_ARGUMENT, "names no ring", elim_fermat_hilbert_series(context, 4, "other", NULL, &out));
    FAILS(ELIM_LIMIT, "too large", elim_fermat_coefficients(context, 4, "ideal", NULL, INT64_MAX, &out));
    return finish();
}
