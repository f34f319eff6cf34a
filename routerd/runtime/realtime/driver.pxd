cimport cython

from routerd.router.neighbors.outbox cimport Outbox
from routerd.router.router cimport Router
from routerd.runtime.impairment cimport Line
from routerd.runtime.realtime.clock cimport Clock
from routerd.wire.codec cimport Codec
from routerd.wire.layouts cimport Body

cdef Py_ssize_t _READS_IN_A_TURN, _TURNS_IN_A_ROW


@cython.final
cdef class Driver:
    cdef readonly Router router
    cdef Codec _codec
    cdef Clock _clock
    cdef object _receive, _send_to, _local, _sent_to
    cdef Py_ssize_t _sent
    cdef object _udp, _peers, _lines, _lag, _collect, _loop, _failure, _roused, _timer
    cdef readonly list _delayed
    cdef list _has_delay
    cdef long long _timer_due, _serial, _now, _on_time
    cdef public bint _is_running
    cdef bint _is_shared

    @cython.locals(before=cython.longlong)
    cpdef command(self, command)
    cdef _rouse(self)
    cdef bint _is_late(self) except -1
    @cython.locals(served=list, driver=Driver)
    cdef _serve(self, bint reads)
    cdef Driver _take_turn(self, bint reads)
    @cython.locals(due=cython.longlong)
    cdef _set_timer(self)
    @cython.locals(router=Router, real=cython.longlong, now=cython.longlong)
    cpdef _turn(self, bint reads)
    @cython.locals(due=cython.longlong)
    cpdef long long _next_due(self)
    @cython.locals(body=Body, real=cython.longlong, late=cython.longlong, count=Py_ssize_t, port=Py_ssize_t)
    cdef long long _read(self)
    @cython.locals(due=cython.longlong, made_up=cython.longlong)
    cdef long long _catch_up(self, long long real, Py_ssize_t port, Body body)
    @cython.locals(outbox=Outbox, line=Line, index=Py_ssize_t, delays=tuple, delayed=list, due=object)
    cdef _send(self, long long now)
    cdef _transmit(self, port, datagram)
