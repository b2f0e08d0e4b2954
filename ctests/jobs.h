// A quick and a slow job for every long kernel. The slow one is never left to finish.

#ifndef JOBS_H
#define JOBS_H

#include "check.h"

enum { QUICK, SLOW };

typedef struct {
    const char *name;
    // The operands, which are quick to make at either size.
    elim_handle *(*input)(int size);
    int32_t (*run)(const elim_handle *input, int size, elim_handle **result);
} Kernel;

static inline elim_handle *read_in(const char *coefficients, const char *text) {
    return MAKE(elim_record_get, MAKE(elim_read, text, coefficients, NULL, NULL, NULL), "polys");
}

static inline elim_handle *item(const elim_handle *list, int64_t index) {
    return MAKE(elim_list_get, list, index);
}

static inline elim_handle *ring_of(const elim_handle *list) {
    return MAKE(elim_poly_ring, item(list, 0));
}

// Inputs.

static elim_handle *nothing(int size) {
    (void)size;
    return NULL;
}

static elim_handle *operands(int size) {
    return read_in(NULL, size == QUICK ? "(1 + w + x + y + z)^6, (2 + w + x + y - z)^6"
                                       : "(1 + x + y + z^2 + t^3 + u^5)^14, (1 + u + t + z^2 + y^3 + x^5)^14");
}

static elim_handle *trinomials(int size) {
    return read_in("32003", size == QUICK ? "x^30 + x + 1" : "x^15000 + x + 1");
}

static elim_handle *curves(int size) {
    return read_in(NULL, size == QUICK ? "(x + 2y + 3)^6 + (x - y)^5, (3x - y + 1)^5 + x*y"
                                       : "(x + 2y + 3z)^30 + (x - y + 1)^29, (3x - y + z)^29 + (x + z - 2)^28");
}

static elim_handle *toeplitz(int size) {
    const int side = size == QUICK ? 5 : 16;
    char text[1024], *end = text;
    for (int i = 0; i < side * side; i++)
        end += sprintf(end, "%s%c", i == 0 ? "[" : i % side ? "," : ";", 'a' + abs(i / side - i % side));
    strcpy(end, "]");
    return MAKE(elim_matrix_parse, MAKE(elim_ring_new, "Z", NULL, "a,b,c,d,e,f,g,h,i,j,k,l,m,n,o,p", NULL), text);
}

static elim_handle *cyclic(int size) {
    const int n = size == QUICK ? 4 : 10;
    char text[4096], *end = text;
    for (int degree = 1; degree <= n; degree++) {
        for (int i = 0; i < (degree < n ? n : 1) * degree; i++)
            end += sprintf(end, "%cx%d", i % degree ? '*' : '+', (i / degree + i % degree) % n);
        end += sprintf(end, "%s", degree < n ? "," : "-1");
    }
    return read_in("Q", text);
}

// Jobs. One that keeps its work in a handle makes that anew, in a first step.

#define JOB(name, call) \
    static int32_t name(const elim_handle *in, int size, elim_handle **out) { return (void)in, (void)size, call; }
#define THEN(first_step, call) ((step_status = first_step) != ELIM_OK ? step_status : call)
#define STEP(function, ...) (step = slot(), function(context, __VA_ARGS__, step))

static elim_handle **step;
static int32_t step_status;

JOB(product, elim_poly_mul(context, item(in, 0), item(in, 1), out))
JOB(power, elim_poly_pow(context, item(in, 0), size == QUICK ? 2 : 5, out))
JOB(factors, elim_poly_factor(context, item(in, 0), out))
JOB(resultant, elim_resultant(context, item(in, 0), item(in, 1), 0, out))
JOB(chain, THEN(STEP(elim_chain_new, item(in, 0), item(in, 1), 0), elim_chain_all(context, *step, out)))
JOB(lu, elim_matrix_fflu(context, in, out))
JOB(determinant, elim_matrix_det(context, in, out))
JOB(janet, THEN(STEP(elim_basis_new, ring_of(in), in), elim_basis_janet(context, *step, out)))
JOB(fermat, elim_fermat_coefficients(context, size == QUICK ? 8 : 512, "ideal", "0,1,triv", 100, out))

static const Kernel kernels[] = {
    {"product", operands, product},
    {"power", operands, power},
    {"factors", trinomials, factors},
    {"resultant", curves, resultant},
    {"chain", curves, chain},
    {"LU", toeplitz, lu},
    {"determinant", toeplitz, determinant},
    {"Janet basis", cyclic, janet},
    {"Fermat", nothing, fermat},
};

// All kernels, or those named by the arguments of the program.
#define FOR_KERNELS(kernel, argc, argv)                                                             \
    for (const Kernel *kernel = kernels; kernel < kernels + sizeof kernels / sizeof *kernels; kernel++) \
        if (is_wanted(kernel, argc, argv))

static inline int is_wanted(const Kernel *kernel, int argc, char **argv) {
    for (int i = 1; i < argc; i++)
        if (strcmp(argv[i], kernel->name) == 0) return 1;
    return argc == 1;
}

#endif
