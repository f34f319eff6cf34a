cimport cython

from routerd.router.link_state.database cimport Database
from routerd.router.neighbors.outbox cimport Outbox
from routerd.router.queues cimport Fifo
from routerd.router.router cimport Router
from routerd.runtime.virtual.events cimport Events
from routerd.wire.layouts cimport Advertisement

cdef class Cable


cdef class Slot(Outbox):
    cdef public tuple cables
    cdef Events _events
    cdef Database database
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
    cdef inline bint would_discard(self, Advertisement news) except -1
    @cython.final
    @cython.locals(cable=Cable)
    cdef inline _send(self, Py_ssize_t port, message)
    cdef _send_datagram(self, Cable cable, Py_ssize_t port, message)


@cython.final
cdef class Cable:
    cdef readonly Slot far
    cdef readonly object line
    cdef readonly long long delay
    cdef readonly Py_ssize_t link, far_port
    cdef readonly long long clear_at
    cdef Fifo _signs

    cdef note_sign(self, long long now, long long serial)
    @cython.locals(signs=Fifo, router=Router)
    cdef give_signs(self, long long now, long long serial)
