cimport cython


cdef class LinkSet:
    cdef readonly Py_ssize_t size
    cdef Py_ssize_t _byte
    cdef bytearray _bits

    @cython.final
    cdef inline bint has(self, size_t link) except -1
    @cython.final
    cdef add(self, size_t link)
    @cython.final
    cdef discard(self, size_t link)
    @cython.locals(link=Py_ssize_t)
    @cython.final
    cdef Py_ssize_t pop(self) except -1
    @cython.final
    cdef inline int _move_on(self) except -1
