cimport cython


@cython.final
cdef class Timers:
    cdef list _heap
    cdef long long _armed
    cdef readonly long long earliest

    cpdef fire(self, now)
