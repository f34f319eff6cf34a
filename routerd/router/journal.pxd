cimport cython


@cython.final
cdef class Counters:
    cdef public long long advertisements_originated, advertisement_messages, signalling_messages
    cdef public long long crankbacks, local_repairs, preemptions, routing_cpu_ns
    cdef public long long retransmissions, adjacencies_lost
    cdef readonly dict computations, rejected


@cython.final
cdef class Journal:
    cdef str _router
    cdef readonly bint info, debug
    cdef readonly list events, reports
    cdef readonly Counters counters
