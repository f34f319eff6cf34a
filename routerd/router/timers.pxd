cimport cython

from routerd.router.queues cimport Heap


@cython.final
cdef class Timers:
    cdef readonly long long earliest
    cdef Heap _heap
    cdef list _numbered
    cdef long long _armed

    cpdef at_number(self, long long deadline, Py_ssize_t number, argument)
    @cython.locals(heap=Heap, deadline=cython.longlong, serial=cython.longlong, number=Py_ssize_t)
    cpdef prune(self, action, is_wanted)
    cpdef peek(self)
    cpdef long long last_due(self, long long by)
    @cython.locals(number=Py_ssize_t)
    cpdef fire(self, long long now)
