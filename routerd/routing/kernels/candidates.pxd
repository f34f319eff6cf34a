cimport cython


@cython.final
cdef class Candidates:
    cdef int room, made, waiting
    cdef int[::1] heap, parent, link
    cdef double[::1] cost
    cdef long long[::1] width, tiebreak

    cdef push(self, int parent, int link, double cost, long long width, long long tiebreak)
    cdef int pop(self) noexcept
    cdef inline bint _before(self, int one, int other) noexcept
    cdef _grow(self)
