cimport cython

from routerd.router.layouts cimport Place, Route
from routerd.wire.layouts cimport Request

cdef long long _NEVER


@cython.final
cdef class Call:
    cdef public bint has_ended
    cdef readonly object id, terms
    cdef readonly long long placed_at, hold
    cdef public Request request
    cdef public Route route, standby
    cdef public long long attempts, last_attempt, attempt, standby_attempt
    cdef public long long preempted, resized, not_resized
    cdef public str state
    cdef public frozenset avoid
    cdef public tuple former, resizes


@cython.locals(call=Call)
cpdef Call new_call(long long now, Place place, long long attempts)
