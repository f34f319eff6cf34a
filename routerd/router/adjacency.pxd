cimport cython


@cython.final
cdef class Adjacency:
    cdef public bint carrier, up, watched
    cdef public long long heard_at
    cdef public object peer, port, session
