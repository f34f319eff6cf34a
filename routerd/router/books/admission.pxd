cimport cython

from routerd.router.journal cimport Journal

cdef int _WEAKEST


@cython.final
cdef class OwnLink:
    cdef readonly object config
    cdef readonly str label
    cdef public bint up
    cdef public long long available, least_available
    cdef readonly long long number, limit
    cdef readonly tuple unreserved
    cdef double _carried
    cdef long long _changed_at

    cpdef double carried(self, long long now) except? -1
    cpdef long long left_at(self, int priority)
    cpdef take(self, long long now, long long bandwidth, int priority)


cdef class Watcher:
    cpdef on_change(self, long long now, Py_ssize_t port)


@cython.final
cdef class Admission:
    cdef readonly tuple links
    cdef readonly object buffer
    cdef public long long free_buffer
    cdef public Watcher watcher
    cdef tuple _floors
    cdef dict _deferred
    cdef Journal _journal

    @cython.locals(link=OwnLink, left=cython.longlong)
    cpdef str refusal(self, Py_ssize_t port, long long bandwidth, long long buffer, long long extra_hops, int priority)
    @cython.locals(link=OwnLink)
    cpdef book(self, long long now, str call, Py_ssize_t port, long long bandwidth, long long buffer, int priority)

    @cython.locals(link=OwnLink)
    cpdef list reserved(self)
    cdef int _changed(self, long long now, Py_ssize_t port) except -1
