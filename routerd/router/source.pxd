cimport cython

from routerd.router.call cimport Call
from routerd.router.database cimport Database
from routerd.router.journal cimport Journal
from routerd.router.planner cimport Planner
from routerd.router.signalling cimport Signalling


@cython.final
cdef class Source:
    cdef readonly object policy, routing_time
    cdef readonly Database database
    cdef readonly Journal journal
    cdef Planner _planner
    cdef Signalling _signalling

    cpdef attend(self, now, Call call)
    cpdef signal(self, now, Call call, request, route, avoid)
    cpdef release(self, now, Call call, attempt)
    cpdef report(self, now, Call call, str cause=*, loss=*)
