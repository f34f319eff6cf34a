cimport cython

from routerd.router.books.admission cimport Admission, OwnLink
from routerd.router.journal cimport Journal
from routerd.router.stopwatch cimport Stopwatch
from routerd.router.timers cimport Timers
from routerd.routing.graph cimport Graph

cdef long long _NEVER, _QUIET


@cython.final
cdef class Planner:
    cdef readonly object algorithm, follower, learner
    cdef public bint finished
    cdef bint _ticks, _precomputes, _places_calls, _wanted, _has_table
    cdef object _schedule, _job, _select
    cdef Stopwatch _stopwatch
    cdef Graph _graph
    cdef long long _version
    cdef Admission _admission
    cdef Timers _timers
    cdef Journal _journal
    cdef readonly list _waiting
    cdef long long[::1] _available, _buffers
    cdef long long _gap_ends, _quiet_at
    cdef tuple _hops

    cpdef attend(self, long long now, call, priority, attempt)
    cpdef on_topology(self, long long now)
    cpdef find(self, long long now, request, avoid, done, token, bint may_trigger=*)
    @cython.locals(started=cython.longlong)
    cpdef select(self, long long now, request, avoid)
    cpdef catch_up(self, long long now)
    cpdef _on_period(self, long long now)
    cdef _precompute(self, long long now, cause, refused)
    @cython.locals(started=cython.longlong)
    cpdef _run_slice(self, long long now, refused)
    @cython.locals(own=OwnLink, link=Py_ssize_t, free=cython.longlong)
    cdef list _overlay(self)
    @cython.locals(link=Py_ssize_t, now=cython.longlong)
    cdef int _leave(self, long long started, list overlay) except -1
