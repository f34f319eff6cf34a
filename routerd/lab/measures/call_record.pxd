cimport cython

from routerd.lab.layouts cimport Offer


@cython.final
@cython.no_gc
cdef class CallRecord:
    cdef readonly Offer offer
    cdef readonly long long serial
    cdef readonly int priority
    cdef readonly bint is_tunnel
    cdef public object bandwidth, reserve, standby_reserve, delay_bound, setup_time, lost_at
    cdef public long long up_at, attempts, skipped, preempted, outage, resizes_open
    cdef public str state
    cdef public tuple route, standby, reported
    cdef public bint rerouted, lost_to_failure

    cpdef enter(self, list by_link)
