cimport cython
from libc cimport math

cdef double _SECOND, _LATEST, _ALL_WHOLE_FROM


@cython.final
cdef class Instants:
    cdef object _random
    cdef long long _stop
    cdef double _rate, _at

    @cython.locals(times=list, share=double, gap=double, at=cython.longlong)
    cpdef list take(self, Py_ssize_t most)


@cython.locals(amounts=list, draw=double, whole=cython.longlong)
cpdef list rounded(list draws, long long least)
@cython.locals(serial=cython.longlong)
cpdef list numbered(str prefix, long long first, long long count)
