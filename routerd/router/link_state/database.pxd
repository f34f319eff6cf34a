cimport cython

from routerd.routing.graph cimport Graph
from routerd.wire.layouts cimport Advertisement, EngineeredAdvertisement, LoadUpdate
from routerd.wire.rows cimport RowWriter

cdef long long _UNLIMITED


cdef class Database:
    cdef public bint notes_arrivals
    cdef bint _has_unreserved
    cdef long long[:] _epoch, _sequence
    cdef long long[::1] _available, _buffer, _capacity, _delay
    cdef int[::1] _ordinal, _source, _target
    cdef double[::1] _metric
    cdef readonly Graph graph
    cdef readonly object sequence, epoch
    cdef readonly bytearray up
    cdef readonly list names
    cdef bytearray _usable, _is_known
    cdef tuple _view
    cdef readonly long long links_gained
    cdef public object listener
    cdef object _heard
    cdef set _engineered
    cdef dict _unreserved, _limit

    @cython.locals(held=cython.longlong)
    @cython.final
    cdef inline int compare(self, Py_ssize_t link, long long epoch, long long sequence) except -2
    cdef bint has_epoch(self, Py_ssize_t link, long long epoch) except -1
    cdef bint has_load(self, Py_ssize_t link, long long available, buffer, tuple unreserved) except -1
    @cython.locals(link=Py_ssize_t, most=cython.longlong)
    cdef bint has_room_for(self, LoadUpdate update) except -1
    @cython.locals(link=Py_ssize_t, epoch=cython.longlong, unreserved=tuple)
    cpdef bint install(self, Advertisement advertisement) except -1
    cdef int update(self, Py_ssize_t link, long long sequence, long long available, buffer, tuple unreserved) except -1
    @cython.locals(link=Py_ssize_t, back=Py_ssize_t, source=int, target=int, usable=bint)
    cdef int _install_topology(self, Advertisement advertisement) except -1
    cdef hear(self, long long now, Py_ssize_t link)
    @cython.locals(source=int, target=int, buffer=cython.longlong)
    cpdef Advertisement advertisement(self, Py_ssize_t link)
    @cython.locals(metric=double, whole_metric=cython.longlong, source=int, target=int, ordinal=int, up=bint, capacity=cython.longlong, delay=cython.longlong)
    cdef bint write_row(self, RowWriter rows, Py_ssize_t link, bint is_whole) except -1
    cpdef str label(self, Py_ssize_t link)
