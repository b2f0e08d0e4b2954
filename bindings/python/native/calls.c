// Calls of the library's functions by name. The package sees to it that each array is as long as its count says.

#include "native.h"

#include <stdlib.h>
#include <string.h>

#define MAX_ARGUMENTS 12

typedef union {
    elim_handle *handle;
    const char *text;
    int64_t word;
    int32_t flag;
    void *array;
} Slot;

// A signature has a letter for each argument: h for a handle, t for a text, w for a word and a for an array. The output
// is a handle (H), a word (W) or a flag (F), or there is none (N).
typedef struct {
    const char *name, *signature, *output;
    int32_t (*run)(const elim_context *cx, Slot *in, Slot *out);
} Function;

#define h(i) in[i].handle
#define t(i) in[i].text
#define w(i) in[i].word
#define a(i) in[i].array
#define OUTPUT_H , &out->handle
#define OUTPUT_W , &out->word
#define OUTPUT_F , &out->flag
#define OUTPUT_N

#define FUNCTION(name, signature, output, ...)                              \
    static int32_t run_##name(const elim_context *cx, Slot *in, Slot *out) { \
        _Static_assert(sizeof signature - 1 <= MAX_ARGUMENTS, #name);       \
        (void)out;                                                          \
        return elim_##name(cx, __VA_ARGS__ OUTPUT_##output);                \
    }
#include "functions.inc"
#undef FUNCTION

#define FUNCTION(name, signature, output, ...) {#name, signature, #output, run_##name},
// In the order of their names.
static const Function functions[] = {
#include "functions.inc"
};

static int compare(const void *name, const void *function) { return strcmp(name, ((const Function *)function)->name); }

// Fills one slot. For an array, `view` keeps its memory in place.
static int convert(Context *context, char letter, PyObject *object, Slot *slot, Py_buffer *view) {
    switch (letter) {
    case 'h': return (slot->handle = to_handle(context, object)) ? 0 : -1;
    case 't': return PyArg_Parse(object, PyBytes_Check(object) ? "y" : "s", &slot->text) ? 0 : -1;
    case 'w': slot->word = PyLong_AsLongLong(object); return PyErr_Occurred() ? -1 : 0;
    default:
        view->obj = NULL;
        if (object != Py_None && PyObject_GetBuffer(object, view, PyBUF_SIMPLE)) return -1;
        slot->array = object == Py_None ? NULL : view->buf;
        return 0;
    }
}

static PyObject *run(Context *context, const Function *function, Slot *slots, PyObject *ring) {
    Slot out = {NULL};
    int32_t status;
    // A call with a handle for its output gives up the lock once it is pending. Arrays in bulk are never pending.
    if (strchr(function->signature, 'a') || (*function->output != 'H' && strchr(function->signature, 't'))) {
        Py_BEGIN_ALLOW_THREADS
        status = function->run(context->cx, slots, &out);
        Py_END_ALLOW_THREADS
    } else {
        status = function->run(context->cx, slots, &out);
    }
    if (finish(context, status, &out.handle)) return NULL;
    switch (*function->output) {
    case 'H': return from_handle(context, out.handle, ring);
    case 'W': return PyLong_FromLongLong(out.word);
    case 'F': return PyBool_FromLong(out.flag);
    default: return Py_NewRef(Py_None);
    }
}

// call(name, settings, ring, *arguments), where the first three are ahead of the arguments of the function itself.
#define LEADING 3

PyObject *call(PyObject *Py_UNUSED(module), PyObject *const *arguments, Py_ssize_t count) {
    const char *name = count >= LEADING ? PyUnicode_AsUTF8AndSize(arguments[0], NULL) : "";
    if (!name) return NULL;
    const Function *function = bsearch(name, functions, sizeof functions / sizeof *functions, sizeof *functions, compare);
    const Py_ssize_t wanted = function ? (Py_ssize_t)strlen(function->signature) : 0;
    if (!function || count != LEADING + wanted || (arguments[2] != Py_None && !PyObject_TypeCheck(arguments[2], value_type))) {
        return PyErr_Format(PyExc_TypeError, "the library has no function elim_%s with these arguments", name);
    }
    Context *context = borrow_context(arguments[1] == Py_None ? NULL : arguments[1]);
    if (!context) return NULL;

    Slot slots[MAX_ARGUMENTS];
    Py_buffer views[MAX_ARGUMENTS];
    Py_ssize_t filled = 0;
    while (filled < wanted &&
           !convert(context, function->signature[filled], arguments[LEADING + filled], &slots[filled], &views[filled])) {
        filled++;
    }
    PyObject *result = filled == wanted ? run(context, function, slots, arguments[2]) : NULL;
    while (filled-- > 0) {
        if (function->signature[filled] == 'h') elim_release(slots[filled].handle);
        if (function->signature[filled] == 'a') PyBuffer_Release(&views[filled]);
    }
    return_context(context);
    return result;
}
