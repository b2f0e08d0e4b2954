"""The shared library through its C ABI, with results as plain values and polynomials as text."""

import ctypes
from ctypes import byref, c_char_p, c_double, c_int32, c_int64, c_void_p

POLY, MATRIX, LIST, RECORD, INTEGER, TEXT, TRUTH = 3, 4, 5, 6, 7, 8, 9
UNDEFINED, UNSUPPORTED, LIMIT = 3, 4, 5


class Failure(Exception):
    def __init__(self, status, message):
        super().__init__(f"status {status}: {message}")
        self.status = status


class Library:
    def __init__(self, path):
        self.c, self.context, self.handles = ctypes.CDLL(path), c_void_p(), []
        assert self.c.elim_context_new(byref(self.context)) == 0
        self.raw("context_set_timeout", c_double(20))

    def raw(self, name, *arguments):
        status = getattr(self.c, f"elim_{name}")(self.context, *map(self.argument, arguments))
        if status:
            buffer = ctypes.create_string_buffer(4096)
            self.c.elim_context_message(self.context, buffer, c_int64(4096), byref(c_int64()))
            raise Failure(status, buffer.value.decode())

    def argument(self, value):
        if isinstance(value, list):
            return self.call("list_new", (c_void_p * len(value))(*[item.value for item in value]), len(value))
        return (
            c_int64(value) if isinstance(value, int) else c_char_p(value.encode()) if isinstance(value, str) else value
        )

    def call(self, name, *arguments):
        """The handle that a function gives. It lives until `release`."""
        handle = c_void_p()
        self.raw(name, *arguments, byref(handle))
        self.handles.append(handle)
        return handle

    def release(self):
        while self.handles:
            self.c.elim_release(self.handles.pop())

    def number(self, name, *arguments, output=c_int64):
        value = output()
        self.raw(name, *arguments, byref(value))
        return value.value

    def text(self, handle):
        handle = self.call("to_text", handle)
        buffer = ctypes.create_string_buffer(self.number("print", handle, None, 0) + 1)
        self.number("print", handle, buffer, len(buffer))
        return buffer.value.decode()

    def value(self, handle, read):
        """Lists, dictionaries, integers and texts, with `read` applied to the text of each polynomial."""
        kind = self.number("kind", handle, output=c_int32)
        if kind == LIST:
            return [
                self.value(self.call("list_get", handle, i), read) for i in range(self.number("list_length", handle))
            ]
        if kind == RECORD:
            names = self.value(self.call("record_names", handle), read)
            return {name: self.value(self.call("record_get", handle, name), read) for name in names}
        if kind == MATRIX:
            rows, columns = (range(self.number(f"matrix_{side}", handle)) for side in ("rows", "columns"))
            return [[read(self.text(self.call("matrix_entry", handle, i, j))) for j in columns] for i in rows]
        if kind == TRUTH:
            return bool(self.number("integer_value", handle))
        return {POLY: read, INTEGER: int, TEXT: str}.get(kind, lambda _: handle)(self.text(handle))
