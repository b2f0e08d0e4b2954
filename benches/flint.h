// The functions of FLINT 3 that sizes.c races, bound when it starts, so that it compiles where FLINT is not installed.

#ifndef BENCHES_FLINT_H
#define BENCHES_FLINT_H

#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

// Room for any value or context of FLINT.
typedef int64_t Peer[512];
// Its `ORD_LEX`.
enum { PEER_LEX = 0 };

#define FLINT_FUNCTIONS(X) \
    X(void, flint_free, (void *)) \
    X(void, fmpz_set_si, (void *, int64_t)) \
    X(char *, fmpz_get_str, (char *, int, void *)) \
    X(void, fmpz_mpoly_ctx_init, (void *, int64_t, int)) \
    X(void, fmpz_mpoly_init, (void *, void *)) \
    X(int, fmpz_mpoly_set_str_pretty, (void *, const char *, const char **, void *)) \
    X(char *, fmpz_mpoly_get_str_pretty, (void *, const char **, void *)) \
    X(void, fmpz_mpoly_add, (void *, void *, void *, void *)) \
    X(void, fmpz_mpoly_mul, (void *, void *, void *, void *)) \
    X(void, fmpz_mpoly_scalar_mul_si, (void *, void *, int64_t, void *)) \
    X(int, fmpz_mpoly_evaluate_all_fmpz, (void *, void *, int64_t **, void *)) \
    X(void, fmpz_mpoly_q_init, (void *, void *)) \
    X(int, fmpz_mpoly_q_set_str_pretty, (void *, const char *, const char **, void *)) \
    X(char *, fmpz_mpoly_q_get_str_pretty, (void *, const char **, void *)) \
    X(void, fmpz_mpoly_q_add, (void *, void *, void *, void *)) \
    X(void, fmpz_mpoly_q_mul, (void *, void *, void *, void *)) \
    X(void, fmpz_poly_init, (void *)) \
    X(void, fmpz_poly_set_coeff_si, (void *, int64_t, int64_t)) \
    X(char *, fmpz_poly_get_str_pretty, (void *, const char *)) \
    X(void, fmpz_poly_add, (void *, void *, void *)) \
    X(void, fmpz_poly_mul, (void *, void *, void *)) \
    X(void, fmpz_poly_gcd, (void *, void *, void *)) \
    X(void, fmpz_poly_resultant, (void *, void *, void *)) \
    X(void, fmpz_poly_evaluate_fmpz, (void *, void *, void *)) \
    X(void, nmod_poly_init, (void *, int64_t)) \
    X(void, nmod_poly_set_coeff_ui, (void *, int64_t, int64_t)) \
    X(char *, nmod_poly_get_str_pretty, (void *, const char *)) \
    X(void, nmod_poly_add, (void *, void *, void *)) \
    X(void, nmod_poly_mul, (void *, void *, void *)) \
    X(void, nmod_poly_gcd, (void *, void *, void *)) \
    X(int64_t, nmod_poly_resultant, (void *, void *)) \
    X(int64_t, nmod_poly_evaluate_nmod, (void *, int64_t)) \
    X(void, fmpz_mat_init, (void *, int64_t, int64_t)) \
    X(int64_t *, fmpz_mat_entry, (void *, int64_t, int64_t)) \
    X(void, fmpz_mat_mul, (void *, void *, void *)) \
    X(void, fmpz_mat_det, (void *, void *)) \
    X(void, nmod_mat_init, (void *, int64_t, int64_t, int64_t)) \
    X(int64_t *, nmod_mat_entry_ptr, (void *, int64_t, int64_t)) \
    X(void, nmod_mat_mul, (void *, void *, void *)) \
    X(int64_t, nmod_mat_det, (void *)) \
    X(int, nmod_mat_solve, (void *, void *, void *))

#define DECLARE(result, name, parameters) static result(*name) parameters;
FLINT_FUNCTIONS(DECLARE)
#undef DECLARE

static inline void *found(void *address) {
    if (address != NULL) return address;
    fprintf(stderr, "%s\n", dlerror());
    exit(2);
}

static inline void bind_flint(const char *path) {
    void *library = found(dlopen(path, RTLD_NOW));
#define BIND(result, name, parameters) *(void **)&name = found(dlsym(library, #name));
    FLINT_FUNCTIONS(BIND)
#undef BIND
}

#endif
