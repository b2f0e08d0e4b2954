// The objects that own handles, and the passage between handles and Python's own values.

#include "native.h"

PyTypeObject *value_type;

static void value_dealloc(PyObject *object) {
    Value *value = (Value *)object;
    PyTypeObject *type = Py_TYPE(object);
    PyObject_GC_UnTrack(object);
    elim_release(value->handle);
    Py_XDECREF(value->ring);
    PyObject_GC_Del(object);
    Py_DECREF(type);
}

// A ring keeps its generators, which keep it, so the collector must see this reference.
static int value_traverse(PyObject *object, visitproc visit, void *arg) {
    Py_VISIT(((Value *)object)->ring);
    Py_VISIT(Py_TYPE(object));
    return 0;
}

static PyObject *value_ring(PyObject *object, void *Py_UNUSED(closure)) { return Py_NewRef(((Value *)object)->ring); }

static PyGetSetDef value_attributes[] = {
    {"ring", value_ring, NULL, "The ring of the polynomials of this value.", NULL},
    {NULL, NULL, NULL, NULL, NULL},
};

static PyType_Slot value_slots[] = {
    {Py_tp_dealloc, (void *)value_dealloc},
    {Py_tp_traverse, (void *)value_traverse},
    {Py_tp_getset, value_attributes},
    {0, NULL},
};

PyType_Spec value_spec = {
    .name = "eliminant._native.Handle",
    .basicsize = sizeof(Value),
    .flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE | Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_DISALLOW_INSTANTIATION,
    .slots = value_slots,
};

PyObject *new_value(int32_t kind, elim_handle *handle, PyObject *ring) {
    PyTypeObject *type = kind < KINDS && package.classes[kind] ? package.classes[kind] : value_type;
    Value *value = (Value *)PyType_GenericAlloc(type, 0);
    if (!value) {
        elim_release(handle);
        return NULL;
    }
    value->handle = handle;
    value->ring = Py_NewRef(ring);
    return (PyObject *)value;
}

// The one object of a ring, given its handle, which this takes over.
static PyObject *from_ring(Context *context, elim_handle *ring, PyObject *likely) {
    int32_t is_equal = 0;
    if (likely != Py_None) elim_ring_equal(context->cx, ring, ((Value *)likely)->handle, &is_equal);
    if (is_equal) {
        elim_release(ring);
        return Py_NewRef(likely);
    }
    PyObject *fresh = new_value(ELIM_KIND_RING, ring, Py_None);
    PyObject *known = fresh ? PyObject_CallMethod(fresh, "_interned", NULL) : NULL;
    Py_XDECREF(fresh);
    return known;
}

// The ring of a value, or the likely one if its kind does not tell.
static PyObject *ring_of(Context *context, int32_t kind, const elim_handle *handle, PyObject *likely) {
    elim_handle *ring = NULL;
    int32_t status;
    switch (kind) {
#define RING_OF(KIND, function) \
    case KIND: status = function(context->cx, handle, &ring); break;
#include "rings.inc"
    default: return Py_NewRef(likely);
    }
    return finish(context, status, &ring) ? NULL : from_ring(context, ring, likely);
}

static PyObject *from_text(Context *context, const elim_handle *text) {
    int64_t size;
    if (check(context, elim_print(context->cx, text, NULL, 0, &size))) return NULL;
    char *buffer = PyMem_Malloc((size_t)size);
    if (!buffer) return PyErr_NoMemory();
    const int failed = check(context, elim_print(context->cx, text, buffer, size, NULL));
    PyObject *result = failed ? NULL : PyUnicode_FromStringAndSize(buffer, (Py_ssize_t)size - 1);
    PyMem_Free(buffer);
    return result;
}

static PyObject *from_integer(Context *context, const elim_handle *integer) {
    int64_t word, size;
    if (elim_integer_value(context->cx, integer, &word) == ELIM_OK) return PyLong_FromLongLong(word);
    if (check(context, elim_integer_limbs(context->cx, integer, NULL, 0, &size))) return NULL;
    const int64_t count = size < 0 ? -size : size;
    int64_t *limbs = PyMem_Calloc((size_t)count, sizeof *limbs);
    if (!limbs) return PyErr_NoMemory();
    PyObject *magnitude = NULL;
    if (!check(context, elim_integer_limbs(context->cx, integer, limbs, count, &size))) {
        const Py_ssize_t bytes = (Py_ssize_t)(count * (int64_t)sizeof *limbs);
        magnitude = PyObject_CallMethod((PyObject *)&PyLong_Type, "from_bytes", "y#s", (char *)limbs, bytes, "little");
    }
    PyMem_Free(limbs);
    if (!magnitude || size > 0) return magnitude;
    PyObject *negative = PyNumber_Negative(magnitude);
    Py_DECREF(magnitude);
    return negative;
}

static PyObject *from_list(Context *context, const elim_handle *list, PyObject *ring) {
    int64_t length;
    if (check(context, elim_list_length(context->cx, list, &length))) return NULL;
    PyObject *items = PyList_New((Py_ssize_t)length);
    for (Py_ssize_t i = 0; items && i < length; i++) {
        elim_handle *handle = NULL;
        const int failed = finish(context, elim_list_get(context->cx, list, i, &handle), &handle);
        PyObject *item = failed ? NULL : from_handle(context, handle, ring);
        if (!item || PyList_SetItem(items, i, item)) Py_CLEAR(items);
        // The next item is likely to have the ring of this one, which the list keeps alive.
        else if (PyObject_TypeCheck(item, value_type) && ((Value *)item)->ring != Py_None) ring = ((Value *)item)->ring;
    }
    return items;
}

static PyObject *from_record(Context *context, const elim_handle *record, PyObject *ring) {
    elim_handle *handle = NULL;
    if (finish(context, elim_record_names(context->cx, record, &handle), &handle)) return NULL;
    PyObject *names = from_handle(context, handle, ring);
    PyObject *parts = names ? PyDict_New() : NULL;
    for (Py_ssize_t i = 0; parts && i < PyList_Size(names); i++) {
        PyObject *name = PyList_GetItem(names, i);
        const char *spelling = PyUnicode_AsUTF8AndSize(name, NULL);
        const int failed = !spelling || finish(context, elim_record_get(context->cx, record, spelling, &handle), &handle);
        PyObject *part = failed ? NULL : from_handle(context, handle, ring);
        if (!part || PyDict_SetItem(parts, name, part)) Py_CLEAR(parts);
        Py_XDECREF(part);
    }
    Py_XDECREF(names);
    return parts;
}

PyObject *from_handle(Context *context, elim_handle *handle, PyObject *ring) {
    int32_t kind = 0;
    int64_t truth = 0;
    PyObject *result = NULL;
    elim_kind(context->cx, handle, &kind);
    switch (kind) {
    case ELIM_KIND_RING: return from_ring(context, handle, ring);
    case ELIM_KIND_LIST: result = from_list(context, handle, ring); break;
    case ELIM_KIND_RECORD: result = from_record(context, handle, ring); break;
    case ELIM_KIND_INTEGER: result = from_integer(context, handle); break;
    case ELIM_KIND_TEXT: result = from_text(context, handle); break;
    case ELIM_KIND_TRUTH:
        if (!check(context, elim_integer_value(context->cx, handle, &truth))) result = PyBool_FromLong(truth != 0);
        break;
    default:
        ring = ring_of(context, kind, handle, ring);
        if (!ring) break;
        result = new_value(kind, handle, ring);
        Py_DECREF(ring);
        return result;
    }
    elim_release(handle);
    return result;
}

static elim_handle *to_list(Context *context, PyObject *list) {
    // A copy, since another thread may change the list while a call waits.
    PyObject *items = PyList_AsTuple(list);
    if (!items) return NULL;
    const Py_ssize_t length = PyTuple_Size(items);
    elim_handle **handles = PyMem_Calloc((size_t)length + 1, sizeof *handles), *result = NULL;
    Py_ssize_t made = 0;
    if (!handles) {
        PyErr_NoMemory();
    } else if (!Py_EnterRecursiveCall(" in a nested list")) {
        while (made < length && (handles[made] = to_handle(context, PyTuple_GetItem(items, made)))) made++;
        Py_LeaveRecursiveCall();
        if (made == length) finish(context, elim_list_new(context->cx, handles, length, &result), &result);
    }
    while (made > 0) elim_release(handles[--made]);
    PyMem_Free(handles);
    Py_DECREF(items);
    return result;
}

elim_handle *to_handle(Context *context, PyObject *object) {
    elim_handle *result = NULL;
    if (PyObject_TypeCheck(object, value_type)) {
        result = ((Value *)object)->handle;
        elim_retain(result);
    } else if (PyList_Check(object)) {
        result = to_list(context, object);
    } else if (PyUnicode_Check(object)) {
        const char *text;
        if (PyArg_Parse(object, "s", &text)) finish(context, elim_text_new(context->cx, text, &result), &result);
    } else {
        const long long word = PyLong_AsLongLong(object);
        if (!PyErr_Occurred()) finish(context, elim_integer_new(context->cx, word, &result), &result);
    }
    return result;
}
