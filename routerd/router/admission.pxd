cimport cython

from routerd.router.journal cimport Journal


@cython.final
cdef class OwnLink:
    cdef readonly object config
    cdef readonly str label
    cdef public bint up
    cdef public long long available, least_available
    cdef readonly long long number, limit
    cdef double _carried
    cdef long long _changed_at

    cpdef double carried(self, long long now) except? -1
    cpdef take(self, long long now, long long bandwidth)


@cython.final
cdef class Admission:
    cdef readonly list links
    cdef readonly object buffer
    cdef public long long free_buffer
    cdef public object on_change
    cdef tuple _floors
    cdef Journal _journal

    @cython.locals(link=OwnLink)
    cpdef str refusal(self, Py_ssize_t port, long long bandwidth, buffer, long long extra_hops)
    @cython.locals(link=OwnLink)
    cpdef book(self, now, str call, Py_ssize_t port, long long bandwidth, long long buffer)
