// Rational functions from a Python function that gives their values modulo primes.

#include "native.h"

#include <string.h>

typedef struct {
    // Given a prime and the bytes of a point, it gives the bytes of the values, or None where they are undefined.
    PyObject *probe;
    Py_ssize_t parameters, count;
    // The library runs without the interpreter's lock, and calls back on the same thread.
    PyThreadState *thread;
} BlackBox;

static int32_t probe(void *data, int64_t prime, const int64_t *point, int64_t *values) {
    BlackBox *box = data;
    int32_t status = ELIM_CANCELLED;
    PyEval_RestoreThread(box->thread);
    const Py_ssize_t word = sizeof(int64_t);
    PyObject *residues = PyErr_Occurred() ? NULL : PyBytes_FromStringAndSize((const char *)point, box->parameters * word);
    PyObject *found = residues ? PyObject_CallFunction(box->probe, "LO", (long long)prime, residues) : NULL;
    if (found == Py_None) {
        status = ELIM_UNDEFINED;
    } else if (found && PyBytes_Size(found) == box->count * word) {
        memcpy(values, PyBytes_AsString(found), (size_t)(box->count * word));
        status = ELIM_OK;
    }
    Py_XDECREF(found);
    Py_XDECREF(residues);
    box->thread = PyEval_SaveThread();
    return status;
}

// reconstruct(settings, ring, probe, parameters, count)
PyObject *reconstruct(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *settings, *ring;
    BlackBox box;
    if (!PyArg_ParseTuple(arguments, "OO!Onn", &settings, value_type, &ring, &box.probe, &box.parameters, &box.count)) {
        return NULL;
    }
    Context *context = borrow_context(settings);
    if (!context) return NULL;
    elim_handle *functions = NULL;
    box.thread = PyEval_SaveThread();
    const int32_t status = elim_reconstruct(context->cx, ((Value *)ring)->handle, box.count, probe, &box, &functions);
    PyEval_RestoreThread(box.thread);
    // An exception of the black box has waited on its thread, and is the true cause of the failure.
    PyObject *result = PyErr_Occurred() || check(context, status) ? NULL : from_handle(context, functions, ring);
    return_context(context);
    return result;
}
