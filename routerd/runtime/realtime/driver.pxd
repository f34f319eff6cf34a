cimport cython

from routerd.router.router cimport Router
from routerd.wire.codec cimport Codec


@cython.final
cdef class Driver:
    cdef readonly Router router
    cdef Codec _codec
    cdef object _udp, _peers, _lines, _clock, _lag, _collect, _loop, _roused, _timer
    cdef readonly list _delayed
    cdef long long _timer_due, _serial, _now
    cdef bint _readable

    cpdef _rouse(self)
    @cython.locals(router=Router, due=cython.longlong)
    cpdef _turn(self)
    cpdef _next_due(self)
    cdef _catch_up(self, real, list arrived)
    cdef list _read(self)
    cdef _send(self, now)
    cdef _transmit(self, port, datagram)
