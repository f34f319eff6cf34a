cimport cython

from routerd.router.outbox cimport Outbox
from routerd.router.router cimport Router
from routerd.wire.codec cimport Codec
from routerd.wire.layouts cimport Body

cdef Py_ssize_t _READS_IN_A_TURN


@cython.final
cdef class Driver:
    cdef readonly Router router
    cdef Codec _codec
    cdef object _udp, _peers, _lines, _clock, _lag, _collect, _loop, _failure, _roused, _timer
    cdef readonly list _delayed
    cdef list _has_delay
    cdef long long _timer_due, _serial, _now, _on_time
    cdef bint _is_running, _is_shared

    cdef _rouse(self)
    cdef bint _is_late(self) except -1
    cdef _serve(self, bint reads)
    @cython.locals(router=Router, real=cython.longlong, now=cython.longlong, due=cython.longlong)
    cpdef _turn(self, bint reads)
    @cython.locals(due=cython.longlong)
    cpdef long long _next_due(self)
    @cython.locals(body=Body, real=cython.longlong, late=cython.longlong, count=Py_ssize_t, port=Py_ssize_t)
    cdef long long _read(self)
    @cython.locals(due=cython.longlong, made_up=cython.longlong)
    cdef long long _catch_up(self, long long real, Py_ssize_t port, Body body)
    @cython.locals(outbox=Outbox, index=Py_ssize_t, delays=tuple, delayed=list, due=object)
    cdef _send(self, long long now)
    cdef _transmit(self, port, datagram)
