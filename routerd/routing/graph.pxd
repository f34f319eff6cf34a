cimport cython


@cython.final
cdef class Graph:
    cdef public long long version
    cdef long long _network_version, _derived_version
    cdef object _network
    cdef readonly object router_count, link_count, usable, source, target, capacity, available
    cdef readonly object delay, metric, buffer, limit, unreserved, colors, srlgs, names, ordinal
    cdef readonly object heard, snapshots
    cdef dict _derived
