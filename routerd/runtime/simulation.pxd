cimport cython

from routerd.router.router cimport Router

cdef Py_ssize_t _STEPS_AT_A_TIME, _FORGOTTEN_AT_A_TIME


@cython.final
cdef class Stopwatch:
    cdef long long _asked_at, _offset

    @cython.locals(wall=cython.longlong)
    cpdef read(self)


@cython.final
cdef class Node:
    cdef readonly object config, incarnation, codec
    cdef readonly Router router
    cdef long long wake_at
    cdef public list cables


@cython.final
cdef class Cable:
    cdef readonly Node far
    cdef readonly Py_ssize_t far_port
    cdef readonly long long delay
    cdef readonly object line


@cython.final
cdef class Simulation:
    cdef readonly object now
    cdef public object logs, make_router
    cdef readonly list nodes
    cdef list _later, _soon
    cdef Py_ssize_t _handled
    cdef object _on_reports, _shared, _stopwatch
    cdef long long _made
    cdef bint _refresh_due

    @cython.locals(node=Node, router=Router, cable=Cable, port=Py_ssize_t)
    cpdef bint run(self, until) except -1
    @cython.locals(node=Node)
    cpdef command(self, Py_ssize_t number, command)
    cpdef power_on(self, Node node, tuple unplugged)
    cpdef power_off(self, Node node)
    cdef _receive_datagram(self, Node node, Router router, bytes datagram)
    @cython.locals(cable=Cable, port=Py_ssize_t)
    cdef _drain(self, Node node, Router router)
    cdef _schedule(self, at, Node node, port, message)
