// What the C tests share: checks that name their line, and a pool that releases handles at the end.

#ifndef CHECK_H
#define CHECK_H

#include <eliminant.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static elim_context *context;
static elim_handle *pool[512];
static size_t pooled;
// What is being tested, for the report of a failure.
static const char *subject = "";

static inline const char *message(void) {
    static char text[512];
    return elim_context_message(context, text, sizeof text, NULL) == ELIM_OK ? text : "";
}

static inline void check(int holds, const char *what, const char *file, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d: %s failed: %s\nlast message: %s\n", file, line, subject, what, message());
        exit(1);
    }
}

#define CHECK(condition) check(condition, #condition, __FILE__, __LINE__)
#define OK(call) CHECK((call) == ELIM_OK)
// The call gives this status, and a message that holds `cause`.
#define FAILS(status, cause, call) CHECK((call) == (status) && strstr(message(), cause) != NULL)

// A place for a handle that `finish` releases.
static inline elim_handle **slot(void) {
    CHECK(pooled < sizeof pool / sizeof *pool);
    return &pool[pooled++];
}

// The handle that a function makes from these arguments. Its output is its last argument.
#define MAKE(function, ...) made(function(context, __VA_ARGS__, &latest), #function, __FILE__, __LINE__)

static elim_handle *latest;

static inline elim_handle *made(int32_t status, const char *function, const char *file, int line) {
    check(status == ELIM_OK, function, file, line);
    return *slot() = latest;
}

static inline int prints(const elim_handle *handle, const char *expected) {
    char text[1024];
    OK(elim_print(context, handle, text, sizeof text, NULL));
    if (strcmp(text, expected) != 0) fprintf(stderr, "printed %s\n", text);
    return strcmp(text, expected) == 0;
}

static inline void start(void) {
    OK(elim_context_new(&context));
}

// Frees the context before the handles, which outlive it.
static inline int finish(void) {
    elim_context_free(context);
    context = NULL;
    for (size_t i = 0; i < pooled; i++) {
        elim_release(pool[i]);
        pool[i] = NULL;
    }
    pooled = 0;
    return 0;
}

#endif
