// Contexts, errors, and the waiting for long calls. The interpreter's lock guards the list of idle contexts.

#include "native.h"

// In seconds. A call may hold the interpreter's lock for its first slice, so that is short. The later ones trade the
// delay of Ctrl-C against the cost of polling.
#define FIRST_SLICE 0.001
#define SLICE 0.02

static Context *idle;

int check(Context *context, int32_t status) {
    if (status == ELIM_OK) return 0;
    int64_t size = 1;
    elim_context_message(context->cx, NULL, 0, &size);
    char *message = PyMem_Calloc((size_t)size, 1);
    PyObject *key = PyLong_FromLong(status);
    if (message && key) {
        elim_context_message(context->cx, message, size, NULL);
        PyObject *error = PyDict_GetItem(package.errors, key);
        PyErr_SetString(error ? error : PyExc_RuntimeError, message);
    } else {
        PyErr_NoMemory();
    }
    PyMem_Free(message);
    Py_XDECREF(key);
    return -1;
}

static int apply(Context *context, PyObject *settings) {
    long long threads, memory, seed;
    double timeout;
    int certify;
    const char *algorithm;
    PyObject *progress;
    Py_CLEAR(context->settings);
    if (!PyArg_ParseTuple(settings, "LdLLpsO", &threads, &timeout, &memory, &seed, &certify, &algorithm, &progress)) {
        return -1;
    }
    const elim_context *cx = context->cx;
    if (check(context, elim_context_set_threads(cx, threads)) || check(context, elim_context_set_timeout(cx, timeout)) ||
        check(context, elim_context_set_memory_budget(cx, memory)) || check(context, elim_context_set_seed(cx, seed)) ||
        check(context, elim_context_set_certify(cx, certify)) ||
        check(context, elim_context_set_algorithm(cx, algorithm))) {
        return -1;
    }
    context->settings = Py_NewRef(settings);
    return 0;
}

static Context *new_context(void) {
    Context *context = PyMem_Calloc(1, sizeof *context);
    if (!context || elim_context_new(&context->cx) != ELIM_OK) {
        PyMem_Free(context);
        PyErr_NoMemory();
        return NULL;
    }
    elim_context_set_slice(context->cx, FIRST_SLICE);
    return context;
}

Context *borrow_context(PyObject *settings) {
    settings = settings ? Py_NewRef(settings) : PyObject_CallNoArgs(package.current_settings);
    if (!settings) return NULL;
    Context *context = idle;
    if (context) {
        idle = context->next_idle;
    } else {
        context = new_context();
    }
    // Settings are immutable, so the same object means the same values.
    if (context && context->settings != settings && apply(context, settings)) {
        return_context(context);
        context = NULL;
    }
    Py_DECREF(settings);
    return context;
}

void return_context(Context *context) {
    context->next_idle = idle;
    idle = context;
}

// Tells the watcher how far the call is, and makes the watcher first if there is none yet.
static int report(Context *context, PyObject **watcher) {
    if (!*watcher) *watcher = PyObject_CallFunctionObjArgs(package.watch, context->settings, NULL);
    if (!*watcher) return -1;
    if (*watcher == Py_None) return 0;
    char stage[256] = "";
    int64_t done = 0, total = 0;
    elim_context_stage(context->cx, stage, sizeof stage, NULL);
    elim_context_progress(context->cx, &done, &total);
    PyObject *result = PyObject_CallMethod(*watcher, "update", "sLL", stage, (long long)done, (long long)total);
    Py_XDECREF(result);
    return result ? 0 : -1;
}

// Closes a watcher, and keeps the exception that may have ended its call.
static void dismiss(PyObject *watcher) {
    if (watcher && watcher != Py_None) {
        PyObject *type, *value, *traceback;
        PyErr_Fetch(&type, &value, &traceback);
        PyObject *result = PyObject_CallMethod(watcher, "close", NULL);
        if (!result) PyErr_WriteUnraisable(watcher);
        Py_XDECREF(result);
        PyErr_Restore(type, value, traceback);
    }
    Py_XDECREF(watcher);
}

int finish(Context *context, int32_t status, elim_handle **result) {
    if (status != ELIM_PENDING) return check(context, status);
    PyObject *watcher = NULL;
    int is_interrupted = 0;
    elim_context_set_slice(context->cx, SLICE);
    while (status == ELIM_PENDING && !is_interrupted) {
        Py_BEGIN_ALLOW_THREADS
        status = elim_context_poll(context->cx, result);
        Py_END_ALLOW_THREADS
        is_interrupted = status == ELIM_PENDING && (PyErr_CheckSignals() || report(context, &watcher));
    }
    if (is_interrupted) {
        Py_BEGIN_ALLOW_THREADS
        elim_context_abandon(context->cx);
        Py_END_ALLOW_THREADS
    }
    const int failed = is_interrupted ? -1 : check(context, status);
    elim_context_set_slice(context->cx, FIRST_SLICE);
    dismiss(watcher);
    return failed;
}
