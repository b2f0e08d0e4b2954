// Sums, differences and products of polynomials. Operands of one ring, and integers of one word, never reach Python.

#include "native.h"

typedef int32_t (*Binary)(const elim_context *, const elim_handle *, const elim_handle *, elim_handle **);
typedef int32_t (*WithWord)(const elim_context *, const elim_handle *, int64_t, elim_handle **);

static inline int is_poly(PyObject *object) { return Py_TYPE(object) == package.classes[ELIM_KIND_POLY]; }

// Whether this is an integer that fits a word, as does its negative.
static inline int is_word(PyObject *object, int64_t *word) {
    int overflow;
    if (!PyLong_CheckExact(object)) return 0;
    *word = PyLong_AsLongLongAndOverflow(object, &overflow);
    return !overflow && *word != INT64_MIN;
}

static inline PyObject *result_of(Context *context, int32_t status, elim_handle *result, const Value *operand) {
    const int failed = status != ELIM_OK && finish(context, status, &result);
    return_context(context);
    return failed ? NULL : new_value(ELIM_KIND_POLY, result, operand->ring);
}

static inline PyObject *with_word(WithWord function, PyObject *poly, int64_t word) {
    elim_handle *result = NULL;
    Context *context = borrow_context(NULL);
    if (!context) return NULL;
    const int32_t status = function(context->cx, ((Value *)poly)->handle, word, &result);
    return result_of(context, status, result, (Value *)poly);
}

// The package brings other operands into one ring, and calls the function of this name.
static inline PyObject *binary(Binary function, const char *name, PyObject *a, PyObject *b) {
    if (!is_poly(a) || !is_poly(b) || ((Value *)a)->ring != ((Value *)b)->ring) {
        return PyObject_CallMethod((PyObject *)package.classes[ELIM_KIND_POLY], "_mixed", "sOO", name, a, b);
    }
    elim_handle *result = NULL;
    Context *context = borrow_context(NULL);
    if (!context) return NULL;
    const int32_t status = function(context->cx, ((Value *)a)->handle, ((Value *)b)->handle, &result);
    return result_of(context, status, result, (Value *)a);
}

static PyObject *add(PyObject *a, PyObject *b) {
    int64_t word;
    if (is_word(b, &word) && is_poly(a)) return with_word(elim_poly_add_word, a, word);
    if (is_word(a, &word) && is_poly(b)) return with_word(elim_poly_add_word, b, word);
    return binary(elim_poly_add, "poly_add", a, b);
}

static PyObject *subtract(PyObject *a, PyObject *b) {
    int64_t word;
    if (is_word(b, &word) && is_poly(a)) return with_word(elim_poly_add_word, a, -word);
    return binary(elim_poly_sub, "poly_sub", a, b);
}

static PyObject *multiply(PyObject *a, PyObject *b) {
    int64_t word;
    if (is_word(b, &word) && is_poly(a)) return with_word(elim_poly_scale, a, word);
    if (is_word(a, &word) && is_poly(b)) return with_word(elim_poly_scale, b, word);
    return binary(elim_poly_mul, "poly_mul", a, b);
}

static PyObject *negative(PyObject *poly) { return with_word(elim_poly_scale, poly, -1); }

static PyType_Slot arithmetic_slots[] = {
    {Py_nb_add, (void *)add},
    {Py_nb_subtract, (void *)subtract},
    {Py_nb_multiply, (void *)multiply},
    {Py_nb_negative, (void *)negative},
    {0, NULL},
};

PyType_Spec arithmetic_spec = {
    .name = "eliminant._native.Arithmetic",
    .flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE | Py_TPFLAGS_DISALLOW_INSTANTIATION,
    .slots = arithmetic_slots,
};
