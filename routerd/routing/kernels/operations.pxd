cimport cython


@cython.final
cdef class Operations:
    cdef public long long initialisations, links_read, labels, selections
    cdef public long long cache_lookups, cache_additions, cache_updates, uncounted
