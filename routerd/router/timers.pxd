cimport cython


@cython.final
cdef class Timers:
    cdef list _heap
    cdef long long _armed
    cdef readonly long long earliest

    @cython.locals(heap=list, places=list, place=Py_ssize_t)
    cpdef last_due(self, by)
    cpdef fire(self, now)
