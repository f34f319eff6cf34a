cimport cython


cdef class _Choice:
    cdef draw(self, random, list sources, list targets)
    cpdef mean_hops(self, hops)


cdef class _Uniform(_Choice):
    cdef list _sources, _destinations

    cdef draw(self, random, list sources, list targets)
    @cython.locals(row="int[::1]", destination=Py_ssize_t, total=cython.longlong, pairs=cython.longlong)
    cpdef mean_hops(self, hops)


cdef class _Weighted(_Choice):
    cdef list _pairs, _weights, _bounds

    cdef draw(self, random, list sources, list targets)
    cpdef mean_hops(self, hops)


@cython.final
cdef class Pairs:
    cdef _Choice _usual, _uneven
    cdef double _share

    @cython.locals(_=Py_ssize_t)
    cpdef tuple draws(self, rng, Py_ssize_t count)


@cython.locals(place=Py_ssize_t)
cdef _any_of(list routers, double share)
