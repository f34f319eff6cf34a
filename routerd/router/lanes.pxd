cimport cython

from routerd.router.channel cimport ReliableChannel
from routerd.wire.layouts cimport Advertisement, LoadUpdate

cdef long long _FEW, _LATE


@cython.final
cdef class Gaps:
    cdef long long _for_refreshes, _for_changes, _phase

    cpdef on_wake(self, long long late)
    @cython.locals(gap=cython.longlong)
    cpdef long long next_turn(self, long long sent_at, bint has_change)


cdef class TwoLaneChannel(ReliableChannel):
    cdef Gaps _gaps
    cdef readonly dict _slow
    cdef list _slow_out
    cdef bint _has_change
    cdef long long _sent_at

    cpdef advertise(self, Advertisement advertisement)
    cpdef advertise_load(self, Advertisement advertisement, bint is_change)
    cpdef bint pass_on(self, LoadUpdate update, bint is_change) except -1
    cpdef withdraw(self, link)
    cdef _queue_slow(self, link, bytes packed, bint is_change)
    @cython.locals(turn=cython.longlong)
    cpdef transmit(self, long long now)
    @cython.locals(is_clear=bint, has_room=bint, first=cython.longlong, number=cython.longlong)
    cdef _send_slow(self, long long now)
    cdef Py_ssize_t _window(self, long long now) except -1
    @cython.locals(key=cython.longlong, left=Py_ssize_t)
    cpdef _remove_sent(self, dict queue, Py_ssize_t count)
