cimport cython

from routerd.routing.kernels.network cimport Network


@cython.final
cdef class Dag:
    cdef int source
    cdef unsigned char[::1] parents
    cdef dict heads

    @cython.locals(avoiding=bint)
    cpdef tuple extract(
        self, Network network, int destination, long long floor, long long return_floor, avoid
    )

    @cython.locals(link=int)
    cpdef rerank(self, Network network, tuple links, int shift)

    @cython.locals(head=int)
    cdef inline int _port(self, Network network, int router, int rank) except -1


@cython.final
cdef class DagBuilder:
    cdef readonly Dag dag
    cdef Network network
    cdef long long[::1] widths, cost
    cdef int[::1] hops, queue
    cdef double scale, exponent
    cdef int max_parents, done, reached

    cpdef bint advance(self, long long work)
    @cython.locals(count=int, kept=int, is_parent=int, least=cython.longlong, cost=cython.longlong)
    cdef inline void _settle(self, int router) noexcept

    @cython.locals(whole=cython.longlong)
    cdef inline long long _link_cost(self, int link) noexcept
