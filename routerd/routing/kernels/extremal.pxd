cimport cython

from routerd.routing.kernels.candidates cimport Candidates
from routerd.routing.kernels.labels cimport RouteTree
from routerd.routing.kernels.network cimport Network


@cython.final
cdef class ExtremalBuilder:
    cdef readonly RouteTree tree
    cdef Network network
    cdef Candidates candidates
    cdef long long[::1] widths
    cdef double[::1] costs
    cdef bint bidirectional
    cdef long long work

    cpdef bint advance(self, long long work)
    cdef _offer_extensions(self, int label)
    cdef inline bint _is_beaten(self, int router, long long width, long long return_width) noexcept
