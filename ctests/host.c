// A host with its own GMP, its own allocators and its own signal handlers is undisturbed.

#define _XOPEN_SOURCE 700

#include "check.h"
#include <gmp.h>
#include <signal.h>

static int allocations;

static void *allocate(size_t size) {
    allocations++;
    return malloc(size);
}

static void *reallocate(void *block, size_t before, size_t size) {
    (void)before;
    allocations++;
    return realloc(block, size);
}

static void give_back(void *block, size_t size) {
    (void)size;
    allocations++;
    free(block);
}

int main(void) {
    enum { SIGNALS = 32 };
    struct sigaction before[SIGNALS], after;
    sigset_t mask;
    void *(*present)(size_t);
    elim_handle *ring, *result;
    int64_t terms, limbs, exponent, size, *words;
    mpz_t ours, theirs;
    mp_set_memory_functions(allocate, reallocate, give_back);
    for (int signal = 1; signal < SIGNALS; signal++) CHECK(sigaction(signal, NULL, &before[signal]) == 0);

    // The resultant of x - c and x^4 - 1 is c^4 - 1. The product after it is large enough for threads.
    start();
    OK(elim_context_set_threads(context, 3));
    ring = MAKE(elim_ring_new, "Z", NULL, "x", NULL);
    result = MAKE(elim_poly_resultant, MAKE(elim_poly_parse, ring, "x - 3^2000"),
                  MAKE(elim_poly_parse, ring, "x^4 - 1"), 0);
    MAKE(elim_to_text, result);
    MAKE(elim_poly_parse, ring, "((x + 3^100)^25)*((x - 5^70)^25)");
    CHECK(allocations == 0);

    CHECK(elim_poly_size(context, result, &terms, &limbs) == ELIM_OK && terms == 1);
    CHECK((words = malloc((size_t)limbs * sizeof *words)) != NULL);
    OK(elim_poly_terms(context, result, &exponent, &size, words, terms, limbs));
    mpz_inits(ours, theirs, NULL);
    mpz_import(ours, (size_t)size, -1, sizeof *words, 0, 0, words);
    mpz_ui_pow_ui(theirs, 3, 8000);
    mpz_sub_ui(theirs, theirs, 1);
    CHECK(mpz_cmp(ours, theirs) == 0 && allocations > 0);
    mpz_clears(ours, theirs, NULL);
    free(words);

    mp_get_memory_functions(&present, NULL, NULL);
    CHECK(present == allocate && sigprocmask(SIG_BLOCK, NULL, &mask) == 0 && !sigismember(&mask, SIGINT));
    for (int signal = 1; signal < SIGNALS; signal++)
        CHECK(sigaction(signal, NULL, &after) == 0 && after.sa_handler == before[signal].sa_handler);
    return finish();
}
