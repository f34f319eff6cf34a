cimport cython

from routerd.router.database cimport Database
from routerd.router.journal cimport Journal
from routerd.router.planner cimport Planner
from routerd.router.signalling cimport Signalling
from routerd.router.timers cimport Timers


@cython.final
@cython.no_gc
cdef class Call:
    cdef readonly object id, request, hold, reserve
    cdef readonly long long placed_at, attempts, last_attempt
    cdef readonly str state
    cdef readonly frozenset avoid
    cdef readonly tuple route


@cython.final
cdef class Calls:
    cdef readonly dict live
    cdef public bint finished
    cdef Py_ssize_t _ended_early
    cdef object _policy, _routing_time
    cdef Planner _planner
    cdef Signalling _signalling
    cdef Database _database
    cdef Timers _timers
    cdef Journal _journal

    @cython.locals(call=Call)
    cpdef place(self, now, place)
    @cython.locals(call=Call)
    cpdef on_answer(self, now, answer)
    cpdef _find_route(self, now, Call call)
    cpdef _on_route(self, now, route, Call call)
    cdef _retry(self, now, Call call)
    cdef _give_up(self, now, Call call)
    cdef _on_confirm(self, now, Call call, confirm)
    cdef _on_break(self, now, Call call, link)
    cpdef _on_hold_end(self, now, Call call)
    cdef _end(self, now, Call call, str state)
    cdef _report(self, now, Call call, str state)
