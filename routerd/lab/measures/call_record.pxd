cimport cython

from routerd.lab.layouts cimport Offer
from routerd.router.layouts cimport Place
from routerd.wire.layouts cimport Request


@cython.final
cdef class CallRecord:
    cdef readonly str call
    cdef readonly Request request
    cdef readonly object terms
    cdef readonly long long serial, at, hold, first_bandwidth
    cdef readonly int source, destination, priority
    cdef readonly bint scripted, is_tunnel, has_hold
    cdef public long long bandwidth, reserve, standby_reserve
    cdef public object delay_bound, setup_time, lost_at
    cdef public long long up_at, attempts, skipped, preempted, outage, resizes_open
    cdef public str state
    cdef public tuple route, standby, reported
    cdef public bint is_in_flight, rerouted, lost_to_failure

    @cython.locals(place=Place)
    cdef _copy(self, Offer offer)
    cpdef enter(self, list by_link)
