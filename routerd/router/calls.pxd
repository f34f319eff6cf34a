cimport cython

from routerd.router.call cimport Call
from routerd.router.database cimport Database
from routerd.router.journal cimport Journal
from routerd.router.planner cimport Planner
from routerd.router.source cimport Source
from routerd.router.timers cimport Timers


@cython.final
cdef class Calls:
    cdef readonly dict live
    cdef readonly object tunnels, upkeep
    cdef public bint finished
    cdef dict _protected
    cdef bint _is_checking
    cdef Py_ssize_t _ended_early
    cdef object _policy, _routing_time
    cdef Source _source
    cdef Planner _planner
    cdef Database _database
    cdef Timers _timers
    cdef Journal _journal

    @cython.locals(call=Call)
    cpdef place(self, now, place)

    @cython.locals(call=Call)
    cpdef on_answer(self, now, answer)

    cdef _find_route_soon(self, now, Call call)
    cpdef _find_route(self, now, Call call)
    cpdef _on_route(self, now, route, Call call)
    cdef _on_refusal(self, now, Call call, answer)
    cdef _give_up(self, now, Call call)
    cdef _on_confirm(self, now, Call call, confirm)
    cpdef _on_hold_end(self, now, Call call)
    cdef _end(self, now, Call call, str state)
