// The extension module eliminant._native, for Python's stable ABI. It owns handles, makes calls, and does the
// arithmetic that is too quick to pass through Python. All else is in the package around it.

#ifndef ELIMINANT_NATIVE_H
#define ELIMINANT_NATIVE_H

#define Py_LIMITED_API 0x030B0000
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <eliminant.h>

// More than any kind of handle.
#define KINDS 128

// The base of every value that stays in the library.
typedef struct {
    PyObject_HEAD
    elim_handle *handle;
    // That of its polynomials, or None.
    PyObject *ring;
} Value;

// What the package has given to `connect`.
typedef struct {
    // The class of each kind of handle.
    PyTypeObject *classes[KINDS];
    // A dictionary of the exception for each status.
    PyObject *errors;
    // Gives the settings in force.
    PyObject *current_settings;
    // Given settings, it gives what follows the progress of a call, or None.
    PyObject *watch;
} Package;

extern Package package;
extern PyTypeObject *value_type;

// A context that one call has to itself.
typedef struct Context {
    elim_context *cx;
    // The settings that it was last given.
    PyObject *settings;
    struct Context *next_idle;
} Context;

// context.c. A function that fails sets an exception.

// NULL settings stand for those in force.
Context *borrow_context(PyObject *settings);
void return_context(Context *context);
// 0 for ELIM_OK, and else -1.
int check(Context *context, int32_t status);
// As `check`, but a pending call is first brought to its end, without the interpreter's lock.
int finish(Context *context, int32_t status, elim_handle **result);

// values.c

// These two take over the handle. `ring` is that of the value, or for `from_handle` the likely one.
PyObject *new_value(int32_t kind, elim_handle *handle, PyObject *ring);
PyObject *from_handle(Context *context, elim_handle *handle, PyObject *ring);
// A new reference to the handle of a value, an integer, a text, or a list of those.
elim_handle *to_handle(Context *context, PyObject *object);
extern PyType_Spec value_spec;

// arithmetic.c
extern PyType_Spec arithmetic_spec;

// calls.c
PyObject *call(PyObject *module, PyObject *const *arguments, Py_ssize_t count);

// black_box.c
PyObject *reconstruct(PyObject *module, PyObject *arguments);

#endif
