cimport cython

from routerd.routing.kernels.labels cimport Labels
from routerd.routing.kernels.network cimport Network
from routerd.routing.kernels.operations cimport Operations


@cython.final
cdef class HopTable:
    cdef Network network
    cdef int source, done
    cdef long long[::1] widths
    cdef bint blind
    cdef Labels labels

    cpdef bint advance(self, long long work)
    cpdef count(self, Operations operations)
    cpdef list row(self, int destination)
    cpdef tuple first_fit(
        self, Network network, int destination, long long bandwidth, long long spare_hops,
        bint or_longest, avoid, random
    )

    @cython.locals(avoiding=bint)
    cpdef tuple draw(
        self, Network network, int destination, int hops, long long width, long long bandwidth,
        avoid, random
    )

    @cython.locals(avoiding=bint)
    cdef long long _mark_routes(
        self, Network network, int destination, int hops, long long width, avoid
    )
    cdef int _entry_after(self, int router, int hops) noexcept
    cdef inline long long _width_within(self, int router, int hops) noexcept
