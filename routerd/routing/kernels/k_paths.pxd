cimport cython

from routerd.routing.kernels.candidates cimport Candidates
from routerd.routing.kernels.labels cimport RouteTree
from routerd.routing.kernels.network cimport Network


@cython.final
cdef class KPathsBuilder:
    cdef readonly RouteTree tree
    cdef Network network
    cdef Candidates candidates
    cdef long long[::1] widths
    cdef int[::1] kept
    cdef long long k, min_width, max_hops, lot
    cdef bint by_width

    cpdef bint advance(self, long long work)
    cdef _offer_extensions(self, int label)
    cdef long long _mark_route(self, int label) noexcept
