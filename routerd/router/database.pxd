cimport cython


cdef class Database:
    cdef readonly object graph, sequence, epoch
    cdef readonly bytearray up
    cdef readonly list names
    cdef bytearray _usable
    cdef int[::1] _ordinal, _source, _target
    cdef long long[::1] _sequence, _epoch, _available, _buffer, _capacity, _delay
    cdef double[::1] _metric
    cdef tuple _view
    cdef readonly long long links_gained
    cdef public object listener
    cdef list _heard
    cdef set _engineered
    cdef dict _unreserved

    @cython.locals(link=Py_ssize_t, epoch=cython.longlong, sequence=cython.longlong)
    cpdef bint is_newer(self, advertisement) except -1
    @cython.locals(link=Py_ssize_t, unreserved=tuple)
    cpdef bint install(self, advertisement) except -1
    cpdef update(self, Py_ssize_t link, long long sequence, long long available, buffer, tuple unreserved)
    @cython.locals(link=Py_ssize_t, back=Py_ssize_t, source=int, target=int, usable=bint)
    cdef _install_topology(self, advertisement)
    cdef hear(self, now, Py_ssize_t link)
    cpdef advertisement(self, Py_ssize_t link)
    cpdef str label(self, Py_ssize_t link)
