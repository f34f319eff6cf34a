cimport cython


@cython.final
cdef class CallReport:
    cdef readonly str call, state, cause
    cdef readonly tuple route, standby
    cdef readonly object delay_bound, lost_at
    cdef readonly long long attempts, at, age, bandwidth, reserve, standby_reserve, link
    cdef readonly long long preempted, resized, not_resized


@cython.locals(each=CallReport)
cpdef list pack(list reports)

@cython.locals(each=CallReport)
cpdef list unpack(list packed)
