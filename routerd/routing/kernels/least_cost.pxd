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
    cdef int tie_break
    cdef object avoid, random, price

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

    @cython.locals(avoiding=bint, cost=double, hops=int, far=int, link=int)
    cdef _relax(self, int near)

    @cython.locals(free=double, ways=double, draw=double)
    cdef _break_tie(self, int near, int far, int link, bint is_first)

    cdef tuple _links(self, int source, int destination)
