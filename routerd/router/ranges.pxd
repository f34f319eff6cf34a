cimport cython


@cython.final
cdef class Ranges:
    cdef long long _number, _router_count, _link_count
    cdef list _links
    cdef frozenset _own
    cdef bint _floods, _takes_feedback

    @cython.locals(source=cython.longlong, target=cython.longlong, count=cython.longlong)
    cpdef _advertisement_fits(self, link, news)
