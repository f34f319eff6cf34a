cimport cython

from routerd.wire.layouts cimport Advertisement


cdef class Outbox:
    cdef readonly Py_ssize_t size
    cdef list _cells

    @cython.locals(cell=Py_ssize_t)
    cpdef add(self, Py_ssize_t port, message)
    @cython.locals(port=Py_ssize_t, count=Py_ssize_t)
    cdef Py_ssize_t add_to_each(self, long long ports, Advertisement advertisement) except -1
    @cython.locals(port=Py_ssize_t)
    cpdef Py_ssize_t port(self, Py_ssize_t index) except -1
    cpdef message(self, Py_ssize_t index)
    @cython.locals(index=Py_ssize_t)
    cpdef clear(self)
