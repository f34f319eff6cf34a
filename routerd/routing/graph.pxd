cimport cython


@cython.final
cdef class Graph:
    cdef public long long version
    cdef long long _network_version, _derived_version
    cdef object _network
    cdef readonly object router_count, link_count, usable, source, target, capacity, available
    cdef readonly object delay, metric, buffer, unreserved, snapshots
    cdef public object limit, colors, srlgs, names, ordinal, heard
    cdef dict _derived
