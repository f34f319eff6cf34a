cimport cython


cdef class _Choice:
    cdef tuple draw(self, random)
    cpdef mean_hops(self, hops)


cdef class _Uniform(_Choice):
    cdef tuple _ends

    cdef tuple draw(self, random)
    @cython.locals(row="int[::1]", destinations=list, destination=Py_ssize_t, total=cython.longlong, pairs=cython.longlong)
    cpdef mean_hops(self, hops)


cdef class _Weighted(_Choice):
    cdef list _pairs, _weights, _bounds

    cdef tuple draw(self, random)
    cpdef mean_hops(self, hops)


@cython.final
cdef class Pairs:
    cdef _Choice _usual, _uneven
    cdef double _share

    cdef tuple _draw(self, random)


@cython.locals(place=Py_ssize_t)
cdef _any_of(list routers, double share)
