cimport cython
from cpython cimport time

from routerd.router.stopwatch cimport Stopwatch


cdef class ThreadStopwatch(Stopwatch):
    cpdef long long read(self) except? -1


cdef class BusyStopwatch(Stopwatch):
    cdef long long _asked_at, _offset

    @cython.locals(wall=cython.longlong)
    cpdef long long read(self) except? -1
