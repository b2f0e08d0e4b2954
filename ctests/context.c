// Every kernel obeys the context: threads, seed, cancel, timeout, memory budget and progress. It also survives a fork.

#define _POSIX_C_SOURCE 200809L

#include "check.h"
#include <pthread.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

// A kernel has a quick job, and a slow one that is never left to finish.
enum { QUICK, SLOW };

typedef struct {
    const char *name;
    elim_handle *(*input)(int size);
    int32_t (*run)(const elim_handle *input, int size, elim_handle **result);
} Kernel;

static elim_handle *read_list(const char *text) {
    return MAKE(elim_record_get, MAKE(elim_read, text, NULL, NULL, NULL, NULL), "polys");
}

// Stays valid for as long as the list does.
static const elim_handle *item(const elim_handle *list, int64_t index) {
    elim_handle *handle;
    OK(elim_list_get(context, list, index, &handle));
    elim_release(handle);
    return handle;
}

static elim_handle *operands(int size) {
    return read_list(size == QUICK ? "(1 + w + x + y + z)^6, (2 + w + x + y - z)^6"
                                   : "(1 + x + y + z^2 + t^3 + u^5)^14, (1 + u + t + z^2 + y^3 + x^5)^14");
}

static int32_t product(const elim_handle *input, int size, elim_handle **result) {
    (void)size;
    return elim_poly_mul(context, item(input, 0), item(input, 1), result);
}

static elim_handle *trinomial(int size) {
    return MAKE(elim_poly_parse, MAKE(elim_ring_new, "32003", NULL, "x", NULL),
                size == QUICK ? "x^30 + x + 1" : "x^1500 + x + 1");
}

static int32_t factor(const elim_handle *input, int size, elim_handle **result) {
    (void)size;
    return elim_poly_factor(context, input, result);
}

static elim_handle *curves(int size) {
    return read_list(size == QUICK ? "(x + 2y + 3)^6 + (x - y)^5, (3x - y + 1)^5 + x*y"
                                   : "(x + 2y + 3)^30 + (x - y)^29, (3x - y + 1)^29 + (x + y - 2)^28");
}

// A chain keeps its work, so each run starts a new one.
static int32_t subresultants(const elim_handle *input, int size, elim_handle **result) {
    elim_handle **chain = slot();
    const int32_t status = elim_chain_new(context, item(input, 0), item(input, 1), 0, chain);
    (void)size;
    return status == ELIM_OK ? elim_chain_all(context, *chain, result) : status;
}

static elim_handle *toeplitz(int size) {
    const int side = size == QUICK ? 5 : 12;
    char text[1024], *end = text;
    for (int i = 0; i < side * side; i++)
        end += sprintf(end, "%s%c", i == 0 ? "[" : i % side ? "," : ";", 'a' + abs(i / side - i % side));
    strcpy(end, "]");
    return MAKE(elim_matrix_parse, MAKE(elim_ring_new, "Z", NULL, "a,b,c,d,e,f,g,h,i,j,k,l", NULL), text);
}

static int32_t lu(const elim_handle *input, int size, elim_handle **result) {
    (void)size;
    return elim_matrix_fflu(context, input, result);
}

static elim_handle *cyclic(int size) {
    const int n = size == QUICK ? 4 : 9;
    char text[2048], *end = text;
    for (int degree = 1; degree <= n; degree++) {
        for (int i = 0; i < (degree < n ? n : 1) * degree; i++)
            end += sprintf(end, "%cx%d", i % degree ? '*' : '+', (i / degree + i % degree) % n);
        end += sprintf(end, "%s", degree < n ? "," : "-1");
    }
    return read_list(text);
}

static int32_t janet(const elim_handle *input, int size, elim_handle **result) {
    elim_handle **basis = slot();
    const int32_t status = elim_basis_new(context, MAKE(elim_poly_ring, item(input, 0)), input, basis);
    (void)size;
    return status == ELIM_OK ? elim_basis_janet(context, *basis, result) : status;
}

static elim_handle *nothing(int size) {
    (void)size;
    return NULL;
}

static int32_t fermat(const elim_handle *input, int size, elim_handle **result) {
    (void)input;
    return elim_fermat_coefficients(context, size == QUICK ? 8 : 512, "ideal", "0,1,triv", 100, result);
}

static const Kernel kernels[] = {
    {"product", operands, product},
    {"factors", trinomial, factor},
    {"subresultants", curves, subresultants},
    {"LU", toeplitz, lu},
    {"Janet basis", cyclic, janet},
    {"Fermat", nothing, fermat},
};

static char *text_of(const elim_handle *handle) {
    int64_t size;
    char *text;
    OK(elim_print(context, handle, NULL, 0, &size));
    CHECK((text = malloc((size_t)size)) != NULL);
    OK(elim_print(context, handle, text, size, NULL));
    return text;
}

static void check_result(const Kernel *kernel, const elim_handle *input, const char *expected) {
    elim_handle **result = slot();
    char *text;
    OK(kernel->run(input, QUICK, result));
    text = text_of(*result);
    CHECK(strcmp(text, expected) == 0);
    free(text);
}

// Cancels as soon as the running call has reported a stage.
static void *cancel_on_progress(void *unused) {
    const struct timespec pause = {0, 200000};
    int64_t size = 0, done = -1, total = -1;
    while (elim_context_stage(context, NULL, 0, &size) == ELIM_OK && size <= 1) nanosleep(&pause, NULL);
    CHECK(elim_context_progress(context, &done, &total) == ELIM_OK && done >= 0 && (total == 0 || done <= total));
    OK(elim_context_cancel(context));
    return unused;
}

static void stop_midway(const Kernel *kernel, const elim_handle *input) {
    elim_handle *result = NULL;
    pthread_t thread;
    // A short call clears the stage of the one before.
    MAKE(elim_to_text, MAKE(elim_list_new, NULL, 0));
    CHECK(pthread_create(&thread, NULL, cancel_on_progress, NULL) == 0);
    FAILS(ELIM_CANCELLED, "cancelled", kernel->run(input, SLOW, &result));
    CHECK(pthread_join(thread, NULL) == 0);
    FAILS(ELIM_CANCELLED, "cancelled", kernel->run(input, SLOW, &result));
    OK(elim_context_resume(context));

    OK(elim_context_set_timeout(context, 0.005));
    FAILS(ELIM_LIMIT, "time limit", kernel->run(input, SLOW, &result));
    OK(elim_context_set_timeout(context, 0));

    OK(elim_context_set_memory_budget(context, 10000));
    FAILS(ELIM_LIMIT, "memory budget", kernel->run(input, SLOW, &result));
    OK(elim_context_set_memory_budget(context, 0));
    CHECK(result == NULL);
}

static void run_in_child(const Kernel *kernel, const elim_handle *input, const char *expected) {
    int status;
    const pid_t child = fork();
    if (child == 0) {
        check_result(kernel, input, expected);
        // The parent's threads are not there to be freed, so the child leaves without a leak check.
        execlp("true", "true", (char *)NULL);
        _exit(1);
    }
    CHECK(child > 0 && waitpid(child, &status, 0) == child && status == 0);
}

int main(void) {
    for (const Kernel *kernel = kernels; kernel < kernels + sizeof kernels / sizeof *kernels; kernel++) {
        elim_handle *quick, *slow, **first;
        char *expected;
        fprintf(stderr, "%s\n", kernel->name);
        start();
        quick = kernel->input(QUICK);
        slow = kernel->input(SLOW);
        OK(kernel->run(quick, QUICK, first = slot()));
        expected = text_of(*first);
        for (int threads = 1; threads <= 3; threads += 2) {
            OK(elim_context_set_threads(context, threads));
            OK(elim_context_set_seed(context, threads));
            stop_midway(kernel, slow);
            check_result(kernel, quick, expected);
        }
        run_in_child(kernel, quick, expected);
        free(expected);
        finish();
    }
    return 0;
}
