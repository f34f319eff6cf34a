cimport cython

from routerd.routing.kernels.network cimport Network
from routerd.routing.kernels.operations cimport Operations


@cython.final
cdef class Cached:
    cdef tuple links
    cdef long long width, found_at, uses


@cython.final
cdef class RouteCache:
    cdef Network network
    cdef long long size, lifetime
    cdef bint by_uses, widest_first
    cdef object rng
    cdef Operations operations
    cdef dict routes

    @cython.locals(routes=list, tied=list, cached=Cached, best=Cached)
    cpdef tuple take(
        self, long long now, int destination, long long floor, long long return_floor, avoid
    )

    @cython.locals(cached=Cached)
    cpdef add(self, long long now, int destination, tuple links)

    @cython.locals(routes=list)
    cpdef count_updates(self, long long times)

    @cython.locals(routes=list, cached=Cached)
    cpdef refresh(self)

    cdef bint _has_expired(self, Cached cached, long long now) noexcept

    cdef bint _is_better(self, Cached one, Cached other)
    cdef long long _rank(self, Cached cached) noexcept

    @cython.locals(each=Cached, cached=Cached, worst=Cached)
    cdef Cached _least_wanted(self, list routes, int hops)

    @cython.locals(cached=Cached)
    cdef _forget_uses(self, list routes)
