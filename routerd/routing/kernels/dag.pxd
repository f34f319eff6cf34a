cimport cython

from routerd cimport compiled_hints as hints
from routerd.routing.kernels.network cimport Network


cdef long long _DEAREST
cdef list _NUMBERS


@cython.final
cdef class Dag:
    cdef int source
    cdef bytearray parents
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
cdef class LinkCosts:
    cdef Network _network
    cdef long long[::1] _known
    cdef double _scale, _exponent

    cdef inline long long cost(self, Py_ssize_t link, long long width) noexcept
    @cython.locals(capacity=cython.longlong, whole=cython.longlong, used=double, scaled=double)
    cdef long long _work_out(self, Py_ssize_t link, long long width) noexcept


@cython.final
cdef class Layers:
    cdef readonly Network network
    cdef long long[::1] widths
    cdef int[::1] links, hops, queue
    cdef int source, count, done, reached

    cpdef bint advance(self, long long work)
    @cython.locals(
        dag=Dag, index=int, link=int, router=int, last=int,
        best=cython.longlong, total=cython.longlong, parents=cython.p_uchar,
        links="int[::1]", sources="int[::1]", targets="int[::1]",
        widths=cython.longlong[::1], totals=cython.longlong[::1], costs=cython.longlong[::1],
    )
    cpdef Dag build(self, LinkCosts link_costs, int max_parents)
    @cython.locals(index=int, router=int, last=int, kept=int)
    cdef _thin(self, int max_parents)
    @cython.locals(hops=int, end=int)
    cdef inline void _settle(self, int router) noexcept


cdef _number(int link)
