// Time slices: a pending call gives the same result, obeys the context, waits for a silent host, and can be abandoned.

#define _POSIX_C_SOURCE 200809L

#include "jobs.h"
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static elim_handle *slow, *untouched;

static int32_t poll_to_the_end(int32_t status, elim_handle **result) {
    while (status == ELIM_PENDING) status = elim_context_poll(context, result);
    return status;
}

static void start_slow_call(void) {
    CHECK(elim_matrix_fflu(context, slow, &untouched) == ELIM_PENDING);
    CHECK(elim_context_poll(context, &untouched) == ELIM_PENDING);
}

// Returns once the process uses next to no processor time, and fails if it never does.
static void wait_until_idle(void) {
    const struct timespec pause = {0, 200000000};
    for (int i = 0;; i++) {
        const clock_t before = clock();
        nanosleep(&pause, NULL);
        if (clock() - before < CLOCKS_PER_SEC / 200) return;
        CHECK(i < 300);
    }
}

static void same_result(void) {
    elim_handle *pair = read_in(NULL, "(x + 2y + 3)^9 + (x - y)^8, (3x - y + 1)^8 + x*y"), **sliced = slot();
    elim_handle *a = item(pair, 0), *b = item(pair, 1), *whole = MAKE(elim_poly_resultant, a, b, 0);
    int32_t equal;
    OK(elim_context_set_slice(context, 1e-6));
    OK(poll_to_the_end(elim_poly_resultant(context, a, b, 0, sliced), sliced));
    CHECK(elim_poly_equal(context, whole, *sliced, &equal) == ELIM_OK && equal);
    FAILS(ELIM_BAD_ARGUMENT, "no call is pending", elim_context_poll(context, &untouched));
    FAILS(ELIM_UNDEFINED, "", poll_to_the_end(elim_poly_div_exact(context, whole, a, &untouched), &untouched));
    OK(elim_context_set_slice(context, 0.005));
}

static void obeys_the_context(void) {
    int64_t size = 0;
    start_slow_call();
    while (elim_context_stage(context, NULL, 0, &size) == ELIM_OK && size <= 1)
        CHECK(elim_context_poll(context, &untouched) == ELIM_PENDING);
    OK(elim_context_cancel(context));
    FAILS(ELIM_CANCELLED, "cancelled", poll_to_the_end(ELIM_PENDING, &untouched));
    OK(elim_context_resume(context));
    OK(elim_context_set_timeout(context, 0.02));
    FAILS(ELIM_LIMIT, "time limit", poll_to_the_end(elim_matrix_fflu(context, slow, &untouched), &untouched));
    OK(elim_context_set_timeout(context, 0));
}

static void waits_for_the_host(void) {
    clock_t idle;
    start_slow_call();
    wait_until_idle();
    for (idle = clock(); clock() - idle < CLOCKS_PER_SEC / 20;)
        CHECK(elim_context_poll(context, &untouched) == ELIM_PENDING);
    OK(elim_context_abandon(context));
    FAILS(ELIM_BAD_ARGUMENT, "no call is pending", elim_context_poll(context, &untouched));
}

static void the_next_call_abandons(void) {
    elim_handle **text = slot();
    start_slow_call();
    OK(poll_to_the_end(elim_to_text(context, MAKE(elim_integer_new, 7), text), text));
    CHECK(prints(*text, "7"));
    FAILS(ELIM_BAD_ARGUMENT, "no call is pending", elim_context_poll(context, &untouched));
}

static void a_child_does_not_wait_for_its_parent(void) {
    int status;
    pid_t child;
    start_slow_call();
    wait_until_idle();
    if ((child = fork()) == 0) {
        FAILS(ELIM_BAD_ARGUMENT, "no call is pending", elim_context_poll(context, &untouched));
        the_next_call_abandons();
        execlp("true", "true", (char *)NULL);
        _exit(1);
    }
    CHECK(child > 0 && waitpid(child, &status, 0) == child && status == 0);
}

int main(void) {
    (void)kernels;
    start();
    OK(elim_context_set_threads(context, 2));
    slow = toeplitz(SLOW);
    same_result();
    obeys_the_context();
    waits_for_the_host();
    the_next_call_abandons();
    a_child_does_not_wait_for_its_parent();
    // A call is still pending when the context is freed.
    CHECK(untouched == NULL);
    return finish();
}
