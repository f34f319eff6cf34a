cimport cython

from routerd.router.neighbors.outbox cimport Outbox
from routerd.router.queues cimport Fifo
from routerd.router.router cimport Router
from routerd.runtime.virtual.events cimport Events
from routerd.wire.layouts cimport Advertisement

cdef class Cable


@cython.final
cdef class Copies:
    cdef Advertisement _news
    cdef long long _link, _epoch, _sequence, _row
    cdef bytearray are_spared
    cdef long long[::1] _cells

    @cython.locals(cell=Py_ssize_t)
    cdef inline bint is_spared(self, Py_ssize_t router, message) except -1


cdef class Slot(Outbox):
    cdef public tuple cables
    cdef Events _events
    cdef Copies _copies
    cdef bint is_direct, has_hellos
    cdef readonly Router router
    cdef long long wake_at
    cdef list incoming
    cdef readonly Py_ssize_t number
    cdef readonly object config, incarnation, codec

    cpdef add(self, Py_ssize_t port, message)
    @cython.locals(index=Py_ssize_t)
    cdef send_all(self)
    @cython.final
    @cython.locals(cable=Cable)
    cdef inline _send(self, Py_ssize_t port, message)
    cdef _send_datagram(self, Cable cable, Py_ssize_t port, message)


@cython.final
cdef class Cable:
    cdef readonly object line
    cdef readonly Slot far
    cdef readonly long long delay
    cdef readonly int link, far_number, far_port
    cdef readonly long long clear_at
    cdef Fifo _signs

    cdef note_sign(self, long long now, long long serial)
    @cython.locals(signs=Fifo, router=Router)
    cdef give_signs(self, long long now, long long serial)
