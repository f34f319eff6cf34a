cimport cython


cdef class Outbox:
    cdef readonly Py_ssize_t size
    cdef list _cells

    @cython.locals(cell=Py_ssize_t)
    cpdef add(self, Py_ssize_t port, message)
    @cython.locals(port=Py_ssize_t)
    cpdef Py_ssize_t port(self, Py_ssize_t index) except -1
    cpdef message(self, Py_ssize_t index)
    @cython.locals(index=Py_ssize_t)
    cpdef clear(self)
