// Every kernel obeys the context: a cancel from a thread or a signal handler, a timeout and a memory budget stop it,
// and everything works afterwards. It also runs on a small stack, and in the child of a fork.

#define _XOPEN_SOURCE 700

#include "jobs.h"
#include <pthread.h>
#include <signal.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

// How long a slow job runs before it is stopped, and the stack of a small thread.
enum { HEAD_START_MICROSECONDS = 10000, SMALL_STACK = 64 << 10 };

static const Kernel *kernel;
static elim_handle *inputs[2];
static char *expected;

static int32_t run(int size, elim_handle **result) {
    return kernel->run(inputs[size], size, result);
}

static char *quick_result(void) {
    elim_handle **result = slot();
    int64_t size;
    char *text;
    OK(run(QUICK, result));
    OK(elim_print(context, *result, NULL, 0, &size));
    CHECK((text = malloc((size_t)size)) != NULL);
    OK(elim_print(context, *result, text, size, NULL));
    return text;
}

static void *check_quick_result(void *unused) {
    char *text = quick_result();
    CHECK(strcmp(text, expected) == 0);
    free(text);
    return unused;
}

static void *cancel_soon(void *unused) {
    const struct timespec pause = {0, HEAD_START_MICROSECONDS * 1000};
    int64_t done = -1, total = -1;
    nanosleep(&pause, NULL);
    CHECK(elim_context_progress(context, &done, &total) == ELIM_OK && done >= 0 && (total == 0 || done <= total));
    OK(elim_context_cancel(context));
    return unused;
}

static void cancel_from_a_thread(elim_handle **result) {
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, cancel_soon, NULL) == 0);
    FAILS(ELIM_CANCELLED, "cancelled", run(SLOW, result));
    CHECK(pthread_join(thread, NULL) == 0);
    FAILS(ELIM_CANCELLED, "cancelled", run(QUICK, result));
    OK(elim_context_resume(context));
}

static void on_alarm(int signal) {
    (void)signal;
    elim_context_cancel(context);
}

static void cancel_from_a_signal_handler(elim_handle **result) {
    const struct sigaction action = {.sa_handler = on_alarm};
    const struct itimerval soon = {.it_value = {0, HEAD_START_MICROSECONDS}};
    CHECK(sigaction(SIGALRM, &action, NULL) == 0 && setitimer(ITIMER_REAL, &soon, NULL) == 0);
    FAILS(ELIM_CANCELLED, "cancelled", run(SLOW, result));
    OK(elim_context_resume(context));
}

static void reach_the_limits(elim_handle **result) {
    OK(elim_context_set_timeout(context, HEAD_START_MICROSECONDS * 1e-6));
    FAILS(ELIM_LIMIT, "time limit", run(SLOW, result));
    OK(elim_context_set_timeout(context, 0));
    OK(elim_context_set_memory_budget(context, 10000));
    FAILS(ELIM_LIMIT, "memory", run(SLOW, result));
    OK(elim_context_set_memory_budget(context, 0));
}

static void on_a_small_stack(void) {
    pthread_attr_t attributes;
    pthread_t thread;
    CHECK(pthread_attr_init(&attributes) == 0 && pthread_attr_setstacksize(&attributes, SMALL_STACK) == 0);
    CHECK(pthread_create(&thread, &attributes, check_quick_result, NULL) == 0 && pthread_join(thread, NULL) == 0);
    pthread_attr_destroy(&attributes);
}

static void in_a_child(void) {
    int status;
    const pid_t child = fork();
    if (child == 0) {
        check_quick_result(NULL);
        // The parent's threads are not there to be freed, so the child leaves without a leak check.
        execlp("true", "true", (char *)NULL);
        _exit(1);
    }
    CHECK(child > 0 && waitpid(child, &status, 0) == child && status == 0);
}

int main(int argc, char **argv) {
    FOR_KERNELS(each, argc, argv) {
        elim_handle *result = NULL;
        kernel = each;
        subject = kernel->name;
        start();
        inputs[QUICK] = kernel->input(QUICK);
        inputs[SLOW] = kernel->input(SLOW);
        OK(elim_context_set_threads(context, 1));
        expected = quick_result();
        cancel_from_a_signal_handler(&result);
        reach_the_limits(&result);
        on_a_small_stack();

        OK(elim_context_set_threads(context, 3));
        OK(elim_context_set_seed(context, 3));
        cancel_from_a_thread(&result);
        reach_the_limits(&result);
        check_quick_result(NULL);
        in_a_child();
        CHECK(result == NULL);
        free(expected);
        finish();
    }
    return 0;
}
