// The arguments that arguments.c tries: enough of them that every function has a call that works.

#ifndef SAMPLES_H
#define SAMPLES_H

#include "check.h"

#define THEOREM \
    "collinear(A,B,C), collinear(D,E,F), collinear(A,E,P), collinear(B,D,P), collinear(A,F,Q), collinear(C,D,Q), " \
    "collinear(B,F,R), collinear(C,E,R), collinear(P,Q,R)"
static char certificate[2048];
// A polynomial in the binary form. The file "t" holds one too.
static uint8_t stored[256];
static int64_t stored_size;

// Beside NULL and "t", the strings for the arguments of a name, in the functions whose names hold a word.
static const struct { const char *function, *argument, *text; } strings[] = {
    {"", "source", "x"},
    {"matri", "source", "[[x]]"},
    {"record_get", "name", "ring"},
    {"ring_find", "name", "x"},
    {"fermat", "ring", "canonical"},
    {"", "division", "janet"},
    {"", "circuit", "H"},
    {"", "input", "0"},
    {"", "output", "0"},
    {"", "coordinates", "s"},
    {"", "steps", "h"},
    {"", "expression", "exp(x)"},
    {"", "point", "1"},
    {"", "kind", "complete"},
    {"", "local_order", "negdegrevlex"},
    {"", "heuristic", "brown"},
    {"", "construction", "point A B; prove collinear(A, B, midpoint(A, B))"},
    {"", "formula", "x^2 < y"},
    {"", "window", "-1,1,0,1"},
    {"", "theorem", THEOREM},
    {"", "certificate", certificate},
    {"expand_file", "input_path", "e"},
    {"expand_file", "substitutions", "x = 2"},
};

// The functions that take operands of different rings.
static const char mixers[] =
    "elim_ring_equal elim_poly_to_ring elim_laurent_to_ring elim_matrix_to_ring elim_poly_map elim_poly_chinese_remainder";

// The handles to try, each with the number of its ring, or 0 where that does not matter.
static struct { elim_handle *handle; int ring; } samples[64];
static int sample_count;

static elim_handle *sample(elim_handle *value, int ring) {
    CHECK(sample_count < 64);
    samples[sample_count].ring = ring;
    return samples[sample_count++].handle = value;
}

static void make_samples(void) {
    elim_handle *ring = sample(MAKE(elim_ring_new, "Q", NULL, "x", NULL), 1);
    elim_handle *other = sample(MAKE(elim_ring_new, "2", NULL, "x", NULL), 2);
    elim_handle *poly = sample(MAKE(elim_poly_parse, ring, "x^2 - 1"), 1);
    elim_handle *list = sample(MAKE(elim_poly_parse_list, ring, "x - 1"), 1);
    elim_handle *matrix = sample(MAKE(elim_matrix_parse, ring, "[[x]]"), 1);
    elim_handle *squares = sample(MAKE(elim_poly_parse_list, ring, "x^2"), 1), *series;
    const int64_t first = 0;
    sample(NULL, 0);
    sample(MAKE(elim_poly_parse, other, "x + 1"), 2);
    sample(MAKE(elim_poly_parse_list, other, "x + 1"), 2);
    sample(MAKE(elim_matrix_parse, other, "[[x]]"), 2);
    sample(MAKE(elim_chain_new, poly, MAKE(elim_poly_parse, ring, "x^3"), 0), 1);
    sample(MAKE(elim_basis_new, ring, list), 1);
    // Constants also serve as exponents and moduli, whose ring does not matter.
    sample(MAKE(elim_poly_constant, ring, 101), 0);
    sample(MAKE(elim_poly_parse_list, ring, "1, 2"), 0);
    sample(MAKE(elim_poly_parse_list, ring, "101"), 0);
    sample(MAKE(elim_matrix_parse, ring, "[[7]]"), 1);
    sample(MAKE(elim_list_new, NULL, 0), 0);
    sample(MAKE(elim_text_new, "x"), 0);
    sample(MAKE(elim_integer_new, -7), 0);
    sample(MAKE(elim_parse_system, "x", NULL, NULL, NULL, NULL), 0);

    sample(MAKE(elim_basis_new, ring, squares), 1);
    sample(MAKE(elim_module_new, matrix, NULL), 1);
    sample(MAKE(elim_algebra_new, ring, NULL), 1);
    sample(MAKE(elim_pde_differential, ring, "diff(t,x) = u, diff(u,x)", "t,u", NULL, NULL), 1);
    sample(MAKE(elim_pde_difference, ring, "t(x+1) - t(x)", "t", NULL, NULL), 1);
    sample(MAKE(elim_poly_parse_list, ring, "x - 1, x^2"), 1);
    // Curves need a plane, and unlucky primes need Z.
    elim_handle *plane = sample(MAKE(elim_ring_new, "Z", NULL, "x,y", NULL), 1);
    sample(MAKE(elim_poly_parse, plane, "y^2 - x^3"), 1);
    sample(MAKE(elim_matrix_parse, ring, "[[0, 0], [0, 2]]"), 1);
    elim_handle *root = sample(MAKE(elim_record_get, MAKE(elim_list_get, MAKE(elim_poly_real_roots, poly, 3), 0), "root"), 0);
    sample(MAKE(elim_list_new, &root, 1), 0);
    series = sample(MAKE(elim_series_new, poly, &first, 1), 1);
    sample(MAKE(elim_list_new, &series, 1), 1);
    sample(MAKE(elim_series_new, MAKE(elim_poly_parse, ring, "x^2 - 101x"), NULL, 0), 1);
    sample(MAKE(elim_laurent_parse, ring, "x - 1/x"), 1);
    sample(MAKE(elim_laurent_new, poly), 1);
    sample(MAKE(elim_laurent_parse, other, "1/x"), 2);
    sample(MAKE(elim_laurent_parse_matrix, ring, "[[1/x]]"), 1);
    sample(MAKE(elim_weil_new, ring, squares), 1);
    sample(MAKE(elim_constructible_new, ring, list, squares), 1);
    OK(elim_save(context, poly, "t", &stored_size));
    FILE *expression = fopen("e", "w");
    CHECK(expression != NULL && fputs("(x + 1)^2", expression) >= 0 && fclose(expression) == 0);
    OK(elim_to_bytes(context, poly, stored, sizeof stored, &stored_size));
    OK(elim_print(context, MAKE(elim_record_get, MAKE(elim_prove_incidence, THEOREM), "certificate"), certificate,
                  sizeof certificate, NULL));
}

#endif
