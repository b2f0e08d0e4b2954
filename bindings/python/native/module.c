// The module's functions and types. eliminant/_native.pyi describes them.

#include "native.h"

Package package;

static PyObject *connect_package(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *errors, *current_settings, *watch;
    if (!PyArg_ParseTuple(arguments, "O!OO", &PyDict_Type, &errors, &current_settings, &watch)) return NULL;
    package.errors = Py_NewRef(errors);
    package.current_settings = Py_NewRef(current_settings);
    package.watch = Py_NewRef(watch);
    return Py_NewRef(Py_None);
}

static PyObject *register_class(PyObject *Py_UNUSED(module), PyObject *arguments) {
    int kind;
    PyObject *type;
    if (!PyArg_ParseTuple(arguments, "iO!", &kind, &PyType_Type, &type)) return NULL;
    if (kind < 0 || kind >= KINDS || !PyType_IsSubtype((PyTypeObject *)type, value_type)) {
        return PyErr_Format(PyExc_TypeError, "%R cannot be the class of the kind %d", type, kind);
    }
    package.classes[kind] = (PyTypeObject *)Py_NewRef(type);
    return Py_NewRef(Py_None);
}

static PyMethodDef methods[] = {
    {"connect", connect_package, METH_VARARGS, NULL},
    {"register", register_class, METH_VARARGS, NULL},
    {"call", (PyCFunction)(void (*)(void))call, METH_FASTCALL, NULL},
    {"reconstruct", reconstruct, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "eliminant._native", .m_size = -1, .m_methods = methods};

PyMODINIT_FUNC PyInit__native(void) {
    PyObject *module = PyModule_Create(&definition);
    value_type = module ? (PyTypeObject *)PyType_FromSpec(&value_spec) : NULL;
    PyObject *arithmetic = value_type ? PyType_FromSpecWithBases(&arithmetic_spec, (PyObject *)value_type) : NULL;
    if (!arithmetic || PyModule_AddObjectRef(module, "Handle", (PyObject *)value_type) ||
        PyModule_AddObjectRef(module, "Arithmetic", arithmetic) || PyModule_AddIntConstant(module, "VERSION", elim_version())) {
        Py_CLEAR(module);
    }
    Py_XDECREF(arithmetic);
    return module;
}
