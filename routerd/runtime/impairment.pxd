cimport cython


@cython.final
cdef class Line:
    cdef tuple _clean, _name
    cdef object _delay, _impairment, _rng

    cpdef tuple delays(self)
    cdef _draw_delay(self, rng)
