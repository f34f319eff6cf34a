cimport cython

from routerd.router.books.admission cimport Admission


@cython.final
@cython.no_gc
@cython.freelist(64)
cdef class Hop:
    cdef readonly long long attempt, bandwidth, return_bandwidth, buffer
    cdef readonly int upstream, downstream, priority

    cpdef long long rate_on(self, Py_ssize_t port)


@cython.locals(hop=Hop)
cpdef Hop new_hop(long long attempt, Py_ssize_t upstream, Py_ssize_t downstream, long long bandwidth, long long return_bandwidth, long long buffer, int priority)

@cython.locals(hop=Hop, rate=cython.longlong)
cpdef long long shared_rate(tuple hops, Py_ssize_t port)

@cython.locals(hop=Hop, size=cython.longlong)
cpdef long long shared_buffer(tuple hops)


@cython.final
cdef class Reservations:
    cdef readonly dict first, further
    cdef public object on_change
    cdef Admission _admission

    cpdef tuple of(self, call)

    @cython.locals(hop=Hop)
    cpdef Hop find(self, call, long long attempt)

    @cython.locals(others=tuple)
    cpdef hold(self, long long now, call, Hop hop)

    @cython.locals(others=tuple)
    cpdef clear(self, long long now, call, Hop hop)

    @cython.locals(out=cython.longlong, back=cython.longlong, buffer=cython.longlong)
    cdef _book(self, long long now, call, Hop hop, tuple others, int sign)
