cimport cython

from routerd.router.layouts cimport Place, Route
from routerd.wire.layouts cimport Request


@cython.final
@cython.no_gc
@cython.freelist(16)
cdef class Call:
    cdef readonly object id, terms, hold
    cdef readonly long long placed_at
    cdef public Request request
    cdef public Route route, standby
    cdef public long long attempts, last_attempt, attempt, standby_attempt
    cdef public long long preempted, resized, not_resized
    cdef public str state
    cdef public frozenset avoid
    cdef public tuple former, resizes


@cython.locals(call=Call)
cpdef Call new_call(long long now, Place place, long long attempts)
