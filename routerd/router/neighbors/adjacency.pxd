cimport cython

from routerd.router.neighbors.outbox cimport Outbox
from routerd.router.timers cimport Timers
from routerd.wire.layouts cimport Hello, Segment


@cython.final
cdef class Adjacency:
    cdef public bint carrier, up, watched
    cdef public long long heard_at
    cdef public object peer, port, session


@cython.final
cdef class Adjacencies:
    cdef readonly list ports
    cdef bint _keep_alive
    cdef long long _interval, _dead, _probe_gap
    cdef Outbox _outbox
    cdef Timers _timers
    cdef object _on_up, _on_down

    @cython.locals(adjacency=Adjacency)
    cpdef on_hello(self, long long now, Py_ssize_t port, Hello hello)
    @cython.locals(adjacency=Adjacency)
    cpdef bint is_current(self, Py_ssize_t port, Segment segment) except -1
    @cython.locals(adjacency=Adjacency)
    cpdef on_segment(self, long long now, Py_ssize_t port)
    cdef _say_hello(self, Adjacency adjacency, bint wants_reply)
    @cython.locals(silence=cython.longlong)
    cdef bint _is_overdue(self, long long now, Adjacency adjacency) except -1
    @cython.locals(adjacency=Adjacency)
    cpdef _tick(self, long long now)
