// What the examples share: stopping at a failure, and printing a handle. Build one, after cargo build --release, with
//
//   cc -Iinclude examples/janet.c -Ltarget/release -leliminant -Wl,-rpath,$PWD/target/release

#ifndef EXAMPLE_H
#define EXAMPLE_H

#include <eliminant.h>
#include <stdio.h>
#include <stdlib.h>

static inline void require(const elim_context *context, int32_t status) {
    char cause[256] = "no context";
    if (status == ELIM_OK) return;
    elim_context_message(context, cause, sizeof cause, NULL);
    fprintf(stderr, "error %d: %s\n", (int)status, cause);
    exit(1);
}

// Asks for the size of the text, and then for the text.
static inline void show(const elim_context *context, const char *caption, const elim_handle *handle) {
    int64_t size;
    char *text;
    require(context, elim_print(context, handle, NULL, 0, &size));
    text = malloc((size_t)size);
    require(context, elim_print(context, handle, text, size, NULL));
    printf("%s: %s\n", caption, text);
    free(text);
}

static inline void show_part(const elim_context *context, const elim_handle *record, const char *name) {
    elim_handle *part;
    require(context, elim_record_get(context, record, name, &part));
    show(context, name, part);
    elim_release(part);
}

#endif
