cimport cython

from routerd.routing.kernels.network cimport Network
from routerd.routing.kernels.operations cimport Operations

cdef long long _PASSED


@cython.final
cdef class Wave:
    cdef int flip, start, end
    cdef long long[::1] to_beat, width
    cdef int[::1] via, queue

    cdef begin(self, int router)


@cython.final
cdef class Search:
    cdef readonly Network network
    cdef long long[::1] widths
    cdef Wave outward, inward
    cdef long long floor, return_floor, found_width, links_read
    cdef object avoid

    cpdef tuple widest_shortest(
        self, int source, int destination, long long floor, long long return_floor, avoid
    )
    cpdef count(self, Operations operations)
    cpdef list ever_wider(
        self, int source, int destination, long long floor, long long return_floor, avoid
    )

    @cython.locals(choosy=bint, end=int, read=int, wins=cython.longlong)
    cdef _advance(self, Wave wave)
    cdef bint _is_barred(self, int link) except -1
    cdef int _settle(self, Wave wave, Wave other) noexcept
    cdef tuple _join(self, int source, int middle, int destination)
