// Many threads share handles, compute with them, and release them in any order.

#include "check.h"
#include <pthread.h>

enum { THREADS = 8, ROUNDS = 3 };
enum { RING, A, B, LIST, CHAIN, BASIS, SUBRESULTANTS, SHARED };

static elim_handle *shared[SHARED];

static void check_equal(const elim_context *own, elim_handle *a, elim_handle *b) {
    int32_t equal;
    CHECK(elim_poly_equal(own, a, b, &equal) == ELIM_OK && equal);
    elim_release(a);
    elim_release(b);
}

static void *work(void *argument) {
    const int number = *(int *)argument;
    elim_context *own;
    elim_handle *found, *wanted;
    OK(elim_context_new(&own));
    OK(elim_context_set_threads(own, 1 + number % 3));
    for (int k = number; k < number + ROUNDS; k++) {
        OK(elim_chain_get(own, shared[CHAIN], k % 4, &found));
        OK(elim_list_get(own, shared[SUBRESULTANTS], k % 4, &wanted));
        check_equal(own, found, wanted);
        OK(elim_basis_normal_form(own, shared[BASIS], shared[A + k % 2], &found));
        OK(elim_poly_constant(own, shared[RING], 0, &wanted));
        check_equal(own, found, wanted);
    }
    elim_context_free(own);
    // SHARED is prime, so each stride is another order.
    for (int i = 0; i < SHARED; i++) elim_release(shared[(number + i * (1 + number % (SHARED - 1))) % SHARED]);
    return NULL;
}

int main(void) {
    pthread_t threads[THREADS];
    int numbers[THREADS];
    start();
    shared[RING] = MAKE(elim_ring_new, "Q", NULL, "x,y", NULL);
    shared[A] = MAKE(elim_poly_parse, shared[RING], "(x + 2y + 3)^5 + (x - y)^4");
    shared[B] = MAKE(elim_poly_parse, shared[RING], "(3x - y + 1)^4 + x*y");
    shared[LIST] = MAKE(elim_list_new, shared + A, 2);
    shared[CHAIN] = MAKE(elim_chain_new, shared[A], shared[B], 0);
    shared[BASIS] = MAKE(elim_basis_new, shared[RING], shared[LIST]);
    shared[SUBRESULTANTS] = MAKE(elim_chain_all, MAKE(elim_chain_new, shared[A], shared[B], 0));
    for (int i = 0; i < THREADS * SHARED; i++) OK(elim_retain(shared[i % SHARED]));
    // From here on the threads hold the only references.
    finish();
    for (int i = 0; i < THREADS; i++) {
        numbers[i] = i;
        CHECK(pthread_create(&threads[i], NULL, work, &numbers[i]) == 0);
    }
    for (int i = 0; i < THREADS; i++) CHECK(pthread_join(threads[i], NULL) == 0);
    return 0;
}
