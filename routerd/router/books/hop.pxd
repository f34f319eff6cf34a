cimport cython


@cython.final
cdef class Hop:
    cdef readonly str call
    cdef readonly long long attempt, bandwidth, return_bandwidth, buffer
    cdef readonly int upstream, downstream, priority
    cdef readonly long long serial

    cpdef long long rate_on(self, Py_ssize_t port)


@cython.locals(hop=Hop)
cpdef Hop new_hop(str call, long long attempt, Py_ssize_t upstream, Py_ssize_t downstream, long long bandwidth, long long return_bandwidth, long long buffer, int priority)

@cython.locals(hop=Hop, rate=cython.longlong)
cpdef long long shared_rate(tuple hops, Py_ssize_t port)

@cython.locals(hop=Hop, size=cython.longlong)
cpdef long long shared_buffer(tuple hops)
