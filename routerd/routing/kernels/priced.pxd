cimport cython

from routerd.routing.kernels.beliefs cimport Beliefs
from routerd.routing.kernels.candidates cimport Candidates
from routerd.routing.kernels.network cimport Network

cdef double _E, _PRICE, _REACH, _STEEPEST, _LOAD_COST


@cython.final
cdef class Priced:
    cdef Network network
    cdef Candidates candidates
    cdef Beliefs beliefs
    cdef long long[::1] limits
    cdef double[::1] cost
    cdef int[::1] via, hops_left
    cdef dict hops_by_destination
    cdef long long now, rate, back, reached
    cdef double mean_call
    cdef int source
    cdef bint is_wary
    cdef object avoid

    cpdef prepare(
        self, Beliefs beliefs, long long now, int source, long long rate, long long back, double mean_call
    )

    @cython.locals(near=int)
    cpdef tuple route(self, int destination, avoid, bint is_wary)

    @cython.locals(link=int, total=double)
    cpdef double toll(self, tuple links) except? -1

    cpdef hops_to(self, destination)

    @cython.locals(avoiding=bint, is_reached=bint, far=int, link=int, left=int)
    @cython.locals(cost=double, out=double, back=double)
    cdef _relax(self, int near)

    @cython.locals(most=cython.longlong, expected=double, load=double)
    cdef double _charge(self, int link, long long rate) noexcept

    cdef double _toll(self, int link, long long rate) noexcept

    @cython.locals(reach=double, price=double)
    cdef double _price(self, int link, long long rate, double available) noexcept

    cdef double _expected(self, int link) noexcept
    cdef bint _is_exact(self, int link) noexcept
    cdef long long _added(self, int link) noexcept
    cdef tuple _links(self, int router)
