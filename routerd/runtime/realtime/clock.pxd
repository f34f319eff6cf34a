cimport cython


cdef class Clock:
    cdef readonly double speed
    cdef readonly bint is_shared
    cdef public long long origin

    @cython.locals(elapsed=cython.longlong)
    cpdef long long now(self)
    @cython.locals(wait=double)
    cpdef double wait_for(self, long long deadline) except -1
