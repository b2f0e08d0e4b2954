// A host may open and close the library again and again, even with a context and its threads left over.

#define _GNU_SOURCE

#include <assert.h>
#include <dlfcn.h>
#include <eliminant.h>
#include <string.h>

static void *library;

// Calls a function of the library, to which this program is not linked.
#define CALL(function, ...) (__extension__(__typeof__(function) *) dlsym(library, #function))(__VA_ARGS__)

int main(void) {
    elim_context *context = NULL, *older;
    elim_handle *ring, *poly, *square;
    char text[16];
    int64_t degree;
    assert(dlopen("libeliminant.so.0", RTLD_NOW | RTLD_NOLOAD) == NULL);
    for (int round = 0; round <= 4; round++) {
        assert((library = dlopen("libeliminant.so.0", RTLD_NOW)) != NULL);
        older = context;
        if (round < 4) {
            assert(CALL(elim_context_new, &context) == ELIM_OK);
            assert(CALL(elim_context_set_threads, context, 2) == ELIM_OK);
            assert(CALL(elim_ring_new, context, "Z", NULL, "w,x,y,z", NULL, &ring) == ELIM_OK);
            assert(CALL(elim_poly_parse, context, ring, "(1 + w + x^2 + y^5 + z^11)^7", &poly) == ELIM_OK);
            assert(CALL(elim_poly_mul, context, poly, poly, &square) == ELIM_OK);
            assert(CALL(elim_poly_total_degree, context, square, &degree) == ELIM_OK && degree == 154);
            assert(CALL(elim_print, context, ring, text, sizeof text, NULL) == ELIM_OK);
            assert(!strcmp(text, "Z[w, x, y, z]"));
            CALL(elim_release, ring), CALL(elim_release, poly), CALL(elim_release, square);
        }
        CALL(elim_context_free, older);
        assert(dlclose(library) == 0);
    }
    return 0;
}
