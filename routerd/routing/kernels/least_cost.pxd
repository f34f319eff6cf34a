cimport cython

from routerd.routing.kernels.candidates cimport Candidates
from routerd.routing.kernels.network cimport Network


@cython.final
cdef class LeastCost:
    cdef Network network
    cdef Candidates candidates
    cdef double[::1] costs, cost, merit
    cdef long long[::1] limits
    cdef int[::1] hops, via
    cdef long long floor, return_floor, reached
    cdef int tie_break, destination
    cdef object avoid, random, price

    @cython.locals(last=double, is_found=bint)
    cpdef tuple route(
        self,
        int source,
        int destination,
        long long floor,
        long long return_floor,
        avoid,
        int tie_break=*,
        random=*,
        price=*,
    )

    @cython.locals(least=double, link=int, end=int)
    cdef double _price_last_links(self) except? -2

    @cython.locals(avoiding=bint, cost=double, hops=int, far=int, link=int)
    cdef _relax(self, int near)

    @cython.locals(free=double, ways=double, draw=double)
    cdef _break_tie(self, int near, int far, int link, bint is_first)

    cdef tuple _links(self, int source, int destination)
