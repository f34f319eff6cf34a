cimport cython

from routerd.routing.kernels.labels cimport RouteTree
from routerd.routing.kernels.network cimport Network


@cython.final
cdef class BoundedSearch:
    cdef Network network
    cdef RouteTree tree
    cdef int destination
    cdef long long floor, return_floor
    cdef bint shaped
    cdef double burst, packet, max_delay, max_jitter
    cdef long long[::1] levels
    cdef object avoid

    cpdef list run(self, int source, int max_spare_hops)

    @cython.locals(avoiding=bint, jitter=double)
    cdef _extend(self, int label)
    cdef inline long long _rounded(self, long long available) noexcept
    cdef inline bint _is_beaten(self, int router, long long width, double fixed) noexcept

    @cython.locals(as_good=bint)
    cdef inline bint _was_overtaken(self, int label) noexcept
