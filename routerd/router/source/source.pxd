cimport cython

from routerd.router.call_report cimport CallReport
from routerd.router.source.call cimport Call
from routerd.router.link_state.database cimport Database
from routerd.router.journal cimport Journal
from routerd.router.layouts cimport Route
from routerd.router.planner cimport Planner
from routerd.router.signalling cimport Signalling
from routerd.wire.layouts cimport Request, Setup


@cython.final
cdef class Source:
    cdef readonly object policy, routing_time
    cdef readonly Database database
    cdef readonly Journal journal
    cdef bint _reserves_trunks, _repairs
    cdef Planner _planner
    cdef Signalling _signalling

    cpdef attend(self, long long now, Call call)
    cpdef signal(self, long long now, Call call, Request request, Route route, avoid)
    cpdef release(self, long long now, Call call, attempt)
    @cython.locals(route=Route, report=CallReport)
    cpdef report(self, long long now, Call call, str cause=*, loss=*)
