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
    return MAKE(elim_record_get, MAKE(elim_parse_system, text, coefficients, NULL, NULL, NULL), "polynomials");
}

static inline elim_handle *item(const elim_handle *list, int64_t index) {
    return MAKE(elim_list_get, list, index);
}

static inline elim_handle *ring_of(const elim_handle *list) {
    return MAKE(elim_poly_ring, item(list, 0));
}

// In a context of its own, since a job asks for them under the limits that are meant to stop its kernel.
static inline elim_handle *variables_of(const elim_handle *list) {
    const elim_handle *ring = ring_of(list);
    elim_context *unlimited;
    CHECK(elim_context_new(&unlimited) == ELIM_OK);
    const int32_t status = elim_ring_generators(unlimited, ring, &latest);
    elim_context_free(unlimited);
    return made(status, "elim_ring_generators", __FILE__, __LINE__);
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

static elim_handle *cyclic_over(const char *coefficients, int n) {
    char text[4096], *end = text;
    for (int degree = 1; degree <= n; degree++) {
        for (int i = 0; i < (degree < n ? n : 1) * degree; i++)
            end += sprintf(end, "%cx%d", i % degree ? '*' : '+', (i / degree + i % degree) % n);
        end += sprintf(end, "%s", degree < n ? "," : "-1");
    }
    return read_in(coefficients, text);
}

static elim_handle *cyclic(int size) {
    return cyclic_over("Q", size == QUICK ? 3 : 10);
}

static elim_handle *cyclic_modular(int size) {
    return cyclic_over("32003", size == QUICK ? 4 : 10);
}

static elim_handle *cyclic_column(int size) {
    const elim_handle *list = cyclic_modular(size);
    return MAKE(elim_matrix_new, ring_of(list), size == QUICK ? 4 : 10, 1, list);
}

// Already a basis, with a large quotient.
static elim_handle *powers(int size) {
    return read_in("Q", size == QUICK ? "a^2, b^2" : "a^20, b^20, c^20, d^20, e^20, f^2");
}

// Dense quadrics modulo 2.
static elim_handle *quadrics(int size) {
    const int n = size == QUICK ? 4 : 48;
    static char text[1 << 18];
    char *end = text;
    uint32_t state = 1;
    for (int k = 0; k < n; k++) {
        for (int i = 0; i < n * n; i++)
            if ((state = state * 1664525 + 1013904223) >> 29 == 0) end += sprintf(end, "x%d*x%d+", i / n, i % n);
        end += sprintf(end, "x%d+1,", k);
    }
    end[-1] = 0;
    return read_in("2", text);
}

static elim_handle *operators(int size) {
    return MAKE(elim_matrix_parse, MAKE(elim_ring_new, "Q", NULL, "x,y,z,dx,dy,dz", NULL),
                size == QUICK ? "[[dx], [x*dy]]"
                              : "[[(x*dy + z)^4 + y*dx^3 + 1], [(y*dz + dx)^4 + x^3*z + 2], [(z*dx + y)^3 + x*dz^4]]");
}

static elim_handle *linear_system(int size) {
    const char *slow = "diff(u,x$5) + (y^2 + z)*diff(u,y$3,z) + x*z*u,"
                       "(x + z^2)*diff(u,y$5) + diff(u,x,z$3) + (y + 1)*diff(u,x),"
                       "diff(u,z$5) + (x*y + 1)*diff(u,x$2,y$2) + z*diff(u,y)";
    return MAKE(elim_pde_differential, MAKE(elim_ring_new, "Q", NULL, "x,y,z", NULL),
                size == QUICK ? "diff(u,x), diff(u,y,z)" : slow, "u", NULL, NULL);
}

static elim_handle *plane(int size) {
    (void)size;
    return MAKE(elim_ring_new, "Q", NULL, "a,b", NULL);
}

static elim_handle *surfaces(int size) {
    return read_in("Q", size == QUICK ? "x + y - a, x*y - b, x - y^2"
                                      : "(x + y + a)^6 + b*x + c, (x - 2y + b)^6 + d*y + a, (3x + y + c)^6 + d*x*y");
}

// Two real roots lie very close.
static elim_handle *mignotte(int size) {
    return read_in("Z", size == QUICK ? "x^8 - 2(10x - 1)^2" : "x^20000 - 2(1000x - 1)^2");
}

// The basis is at hand, so the time goes into the representation and the roots.
static elim_handle *many_points(int size) {
    return read_in("Q", size == QUICK ? "x^2 - 2, y^2 + x" : "x^17 - y - 2, y^16 + x*z - 3, z^15 - x^2 + y - 5");
}

static elim_handle *square_matrix(int size) {
    const int side = size == QUICK ? 2 : 60;
    static char text[1 << 15];
    char *end = text;
    for (int i = 0; i < side * side; i++)
        end += sprintf(end, "%s%d", i == 0 ? "[" : i % side ? "," : ";", i * i % 1009);
    strcpy(end, "]");
    return MAKE(elim_matrix_parse, MAKE(elim_ring_new, "Q", NULL, NULL, NULL), text);
}

static elim_handle *tangent_surfaces(int size) {
    return read_in("Q", size == QUICK ? "y^2 - x^3, y + x^2"
                                      : "(x + y)^20 + z^21 + w^23*x, (y - z)^20 + w*x^22 + y^23,"
                                        "(z + w)^20 + x*y^22 + z^25, (w + 2x + 3y - z)^20*(x + y)^2 + (y - z)^23");
}

static elim_handle *cubic_series(int size) {
    const int64_t variables[] = {0, 1, 2};
    (void)size;
    return MAKE(elim_series_new, item(read_in("Q", "(y - 1)(y - 2)(y - 3) + a*y + b*y^2 + c"), 0), variables, 3);
}

// Jobs. One that keeps its work in a handle makes that anew, in a first step. A job may be cancelled at any moment,
// so it uses MAKE only for calls that do not compute.

#define JOB(name, call) \
    static int32_t name(const elim_handle *in, int size, elim_handle **out) { return (void)in, (void)size, call; }
#define NONE MAKE(elim_list_new, NULL, 0)
#define THEN(first_step, call) ((step_status = first_step) != ELIM_OK ? step_status : call)
#define STEP(function, ...) (step = slot(), function(context, __VA_ARGS__, step))

static elim_handle **step;
static int32_t step_status;

JOB(product, elim_poly_mul(context, item(in, 0), item(in, 1), out))
JOB(power, elim_poly_pow(context, item(in, 0), size == QUICK ? 2 : 5, out))
JOB(factors, elim_poly_factor(context, item(in, 0), out))
JOB(resultant, elim_poly_resultant(context, item(in, 0), item(in, 1), 0, out))
JOB(chain, THEN(STEP(elim_chain_new, item(in, 0), item(in, 1), 0), elim_chain_all(context, *step, out)))
JOB(lu, elim_matrix_fflu(context, in, out))
JOB(determinant, elim_matrix_det(context, in, out))
JOB(janet, THEN(STEP(elim_basis_new, ring_of(in), in), elim_basis_janet(context, *step, out)))
JOB(modular_basis, THEN(STEP(elim_basis_new, ring_of(in), in), elim_basis_groebner(context, *step, out)))
JOB(saturation, THEN(STEP(elim_ideal_saturation, ring_of(in), in, variables_of(in)),
                     elim_basis_groebner(context, *step, out)))
JOB(cones, THEN(STEP(elim_basis_new, ring_of(in), in), elim_basis_involutive(context, *step, "thomas", out)))
JOB(monomials, THEN(STEP(elim_basis_new, ring_of(in), in), elim_basis_monomials(context, *step, out)))
JOB(boolean_basis, elim_boolean_groebner(context, ring_of(in), in, out))
JOB(boolean_count, elim_boolean_count_solutions(context, ring_of(in), in, out))
JOB(lift, elim_poly_lift(context, item(variables_of(in), 0), in, out))
JOB(resolution, elim_matrix_resolution(context, in, out))
JOB(weyl_kernel, THEN(STEP(elim_algebra_new, MAKE(elim_matrix_ring, in), NULL),
                      elim_algebra_left_kernel(context, *step, in, out)))
JOB(pde, elim_pde_janet(context, in, out))
JOB(decomposition, elim_triangular_decomposition(context, ring_of(in), in, NONE, "complete", out))
JOB(thomas, elim_triangular_decomposition(context, ring_of(in), in, NONE, "thomas", out))
JOB(characteristic_set, elim_characteristic_set(context, ring_of(in), in, out))
JOB(proof, elim_prove(context, ring_of(in), in, NONE, item(variables_of(in), 0), out))
JOB(projection, elim_mccallum_projection(context, ring_of(in), in, 0, out))
JOB(dixon, elim_dixon_resultant(context, ring_of(in), in, size ? (int64_t[]){4, 5} : (int64_t[]){2, 3}, 2, out))
JOB(real_roots, elim_poly_real_roots(context, item(in, 0), size == QUICK ? 10 : 300000, out))
JOB(complex_roots, elim_poly_complex_roots(context, item(in, 0), 10, out))
JOB(solutions, elim_solve_system(context, ring_of(in), in, 10, 1, out))
JOB(distance, elim_matrix_distance_equation(context, in, out))
JOB(multiplicity, elim_intersection_multiplicity(context, ring_of(in), in, NONE, out))
JOB(hensel, THEN(STEP(elim_series_hensel_factors, in, 3),
                 elim_series_truncate(context, item(MAKE(elim_record_get, *step, "factors"), 0), size ? 500 : 3, out)))
JOB(derivatives, elim_function_derivatives(context, in, "exp(sin(a*b + 1))/(3 + a + b)", "1, 1",
                                  size == QUICK ? (int64_t[]){1, 1} : (int64_t[]){120, 120}, 2, 10, out))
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
    {"modular basis", cyclic_modular, modular_basis},
    {"saturation", cyclic, saturation},
    {"cones", powers, cones},
    {"monomials", powers, monomials},
    {"Boolean basis", quadrics, boolean_basis},
    {"Boolean count", quadrics, boolean_count},
    {"lift", cyclic, lift},
    {"resolution", cyclic_column, resolution},
    {"Weyl kernel", operators, weyl_kernel},
    {"PDE", linear_system, pde},
    {"decomposition", cyclic, decomposition},
    {"Thomas", cyclic, thomas},
    {"characteristic set", cyclic, characteristic_set},
    {"proof", cyclic, proof},
    {"projection", curves, projection},
    {"Dixon", surfaces, dixon},
    {"real roots", mignotte, real_roots},
    {"complex roots", mignotte, complex_roots},
    {"solutions", many_points, solutions},
    {"distance", square_matrix, distance},
    {"multiplicity", tangent_surfaces, multiplicity},
    {"Hensel", cubic_series, hensel},
    {"derivatives", plane, derivatives},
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
