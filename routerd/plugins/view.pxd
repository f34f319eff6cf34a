cimport cython

from routerd.plugins.links cimport Beliefs, Link, Prices
from routerd.routing.kernels.least_cost cimport LeastCost


@cython.final
cdef class _Map:
    cdef list links, leaving, searches
    cdef dict numbers


@cython.final
cdef class View:
    cdef readonly object source, now, random
    cdef Beliefs _beliefs
    cdef object _barred
    cdef _Map _map
    cdef tuple _links
    cdef list _found

    @cython.locals(beliefs=Beliefs, idle=list, prices=Prices, search=LeastCost, links=tuple)
    cpdef shortest_route(self, call, cost)
    @cython.locals(beliefs=Beliefs)
    cdef tuple _allowed(self, list links)
    cpdef _number(self, router)


@cython.locals(links=tuple, found=tuple)
cpdef tuple checked_route(View view, call, answer)
@cython.locals(step=Link, numbers=list)
cdef tuple _numbers_of(answer)
@cython.locals(beliefs=Beliefs, link=int, at=int)
cdef _check_steps(View view, call, tuple links, answer)
@cython.locals(graph=object)
cdef tuple _links_between(View view, call, names)
