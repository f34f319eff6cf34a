cimport cython


@cython.final
cdef class Asker:
    cdef object _trigger, _failure

    cpdef bint fires(self, name, capacity, available, advertised, long long age) except -1
