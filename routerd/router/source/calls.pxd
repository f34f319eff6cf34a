cimport cython

from routerd.router.source.call cimport Call, new_call
from routerd.router.link_state.database cimport Database
from routerd.router.journal cimport Journal
from routerd.router.layouts cimport Place, Route
from routerd.router.planner cimport Planner
from routerd.router.signalling cimport Caller
from routerd.router.source.source cimport Source
from routerd.router.timers cimport Timers
from routerd.wire.layouts cimport Confirm

cdef long long _NEVER


cdef class Calls(Caller):
    cdef readonly dict live
    cdef readonly object tunnels, upkeep
    cdef public bint finished
    cdef dict _protected
    cdef bint _is_checking, _reoptimizes
    cdef Py_ssize_t _ended_early, _hold_end
    cdef long long _attempts, _routing_time
    cdef object _policy, _take_route
    cdef Source _source
    cdef Planner _planner
    cdef Database _database
    cdef Timers _timers
    cdef Journal _journal

    @cython.locals(call=Call)
    cpdef place(self, long long now, Place place)

    @cython.locals(call=Call)
    cpdef on_answer(self, long long now, answer)

    cpdef on_topology(self, long long now)
    cdef int _find_route_soon(self, long long now, Call call) except -1
    cpdef _find_route(self, long long now, Call call)
    cpdef _on_route(self, long long now, Route route, Call call)
    cdef int _on_refusal(self, long long now, Call call, answer) except -1
    cdef int _give_up(self, long long now, Call call) except -1
    @cython.locals(route=Route)
    cdef int _on_confirm(self, long long now, Call call, Confirm confirm) except -1
    cpdef _on_hold_end(self, long long now, Call call)
    cdef int _end(self, long long now, Call call, str state) except -1
