cimport cython

from routerd.router.neighbors.outbox cimport Outbox
from routerd.router.queues cimport Fifo
from routerd.router.router cimport Router
from routerd.runtime.impairment cimport Line
from routerd.runtime.virtual.events cimport Events
from routerd.wire.layouts cimport Advertisement, EngineeredAdvertisement

cdef Py_ssize_t _CELLS_IN_A_LINE


@cython.final
cdef class Cables:
    cdef long long[::1] _rows
    cdef readonly dict lines, clear_at

    cdef inline Py_ssize_t far_router(self, Py_ssize_t cable) noexcept
    cdef inline Py_ssize_t far_port(self, Py_ssize_t cable) noexcept
    cdef inline long long delay(self, Py_ssize_t cable) noexcept
    cdef inline bint has_line(self, Py_ssize_t cable) noexcept
    cdef int lay_line(self, Py_ssize_t cable, line, clear_at) except -1


@cython.final
cdef class Copies:
    cdef Advertisement _news
    cdef long long _first_cell, _epoch, _sequence, _row, _read, source
    cdef signed char[::1] are_spared
    cdef long long[::1] _cells

    cdef inline bint is_spared(self, Py_ssize_t router, message) except -1
    @cython.locals(link=cython.longlong)
    cdef inline int turn_to(self, Advertisement news) except -1
    @cython.locals(cell=Py_ssize_t)
    cdef inline bint has_news(self, Py_ssize_t router) noexcept
    @cython.locals(cell=Py_ssize_t)
    cdef void read_ahead(self) noexcept


cdef class Slot(Outbox):
    cdef Py_ssize_t first_cable
    cdef Cables _cables
    cdef Events _events
    cdef Copies _copies
    cdef bint is_direct, has_hellos, has_log
    cdef readonly Router router
    cdef long long wake_at
    cdef list _signs, _slots
    cdef readonly Py_ssize_t number
    cdef readonly object config, incarnation, codec

    cpdef add(self, Py_ssize_t port, message)
    @cython.locals(port=Py_ssize_t, count=Py_ssize_t, cable=Py_ssize_t)
    cdef Py_ssize_t add_to_each(self, long long ports, Advertisement advertisement) except -1
    @cython.locals(index=Py_ssize_t)
    cdef int send_all(self) except -1
    @cython.locals(port=Py_ssize_t)
    cdef int give_signs(self, long long serial) except -1
    @cython.final
    @cython.locals(cable=Py_ssize_t)
    cdef inline int _send(self, Py_ssize_t port, message) except -1
    @cython.final
    @cython.locals(far=Slot)
    cdef inline int _spare(self, Py_ssize_t cable) except -1
    @cython.final
    @cython.locals(delay=cython.longlong)
    cdef inline int _send_bare(self, Py_ssize_t cable, message) except -1
    @cython.locals(line=Line)
    cdef int _send_datagram(self, Py_ssize_t cable, Py_ssize_t port, message) except -1
    @cython.locals(signs=Fifo, at=cython.longlong, serial=cython.longlong)
    cdef int _note_sign(self, Py_ssize_t port, long long delay) except -1
    @cython.locals(signs=Fifo)
    cdef int _give_signs_of(self, Py_ssize_t port, long long serial) except -1
