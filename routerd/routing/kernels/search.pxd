cimport cython

from routerd.routing.kernels.network cimport Network


@cython.final
cdef class Wave:
    cdef int flip, start, end
    cdef long long step, first_step
    cdef long long[::1] reached, width
    cdef int[::1] via, queue

    cdef begin(self, int router)


@cython.final
cdef class Search:
    cdef readonly Network network
    cdef long long[::1] widths
    cdef Wave outward, inward
    cdef long long floor, return_floor, found_width
    cdef object avoid

    cpdef tuple widest_shortest(
        self, int source, int destination, long long floor, long long return_floor, avoid
    )
    cpdef list ever_wider(
        self, int source, int destination, long long floor, long long return_floor, avoid
    )

    @cython.locals(choosy=bint)
    cdef _advance(self, Wave wave)
    cdef int _widest_meeting(self, Wave wave, Wave other) noexcept
    cdef tuple _join(self, int source, int middle, int destination)
