cimport cython

cdef double _LEFT_OUT, _INFINITY


@cython.final
cdef class Beliefs:
    cdef readonly object graph
    cdef readonly int router
    cdef public long long now
    cdef list names
    cdef object heard
    cdef int[::1] source, target
    cdef long long[::1] capacity, available, delay
    cdef double[::1] metric
    cdef bytearray usable
    cdef list _links

    @cython.locals(link=Link)
    cpdef Link link(self, Py_ssize_t number)


@cython.final
cdef class Link:
    cdef Beliefs _beliefs
    cdef Py_ssize_t _number


@cython.final
cdef class Prices:
    cdef Beliefs _beliefs
    cdef object _cost

    @cython.locals(link=Link, price=double, whole=double, is_valid=bint)
    cpdef double of(self, Py_ssize_t number) except? -2
