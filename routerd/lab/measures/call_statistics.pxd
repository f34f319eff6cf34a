cimport cython

from routerd.lab.measures.call_record cimport CallRecord


@cython.final
cdef class CallStatistics:
    cdef dict _blocked
    cdef long long _requested, _accepted, _rerouted, _dropped, _abandoned
    cdef readonly long long never_fit
    cdef long long _warmup
    cdef object _empty
    cdef long long[::1] _requested_by_priority, _blocked_by_priority
    cdef long long[::1] _requested_by_hops, _blocked_by_hops
    cdef object _hops, _bandwidth_requested, _bandwidth_blocked, _total_setup_time
    cdef dict _setup_times

    cpdef add(self, list records)
    @cython.locals(hops=Py_ssize_t)
    cdef _add(self, CallRecord record)


@cython.locals(unit=cython.longlong)
cdef long long _rounded(long long time)
