cimport cython

from routerd.router.router cimport Router

cdef Py_ssize_t _STEPS_AT_A_TIME, _FORGOTTEN_AT_A_TIME


@cython.final
cdef class Stopwatch:
    cdef long long _asked_at, _offset

    @cython.locals(wall=cython.longlong)
    cpdef read(self)


@cython.final
cdef class Slot:
    cdef readonly object config, incarnation, codec
    cdef readonly Router router
    cdef long long wake_at
    cdef public list cables


@cython.final
cdef class Cable:
    cdef readonly Slot far
    cdef readonly Py_ssize_t far_port
    cdef readonly long long delay, clear_at
    cdef readonly object line


@cython.final
cdef class Simulation:
    cdef readonly object now
    cdef public object logs, make_router
    cdef readonly list slots
    cdef readonly list _later
    cdef list _soon
    cdef Py_ssize_t _handled, _prune_at
    cdef object _on_reports, _on_tapped, _shared, _stopwatch
    cdef long long _made
    cdef bint _refresh_due

    @cython.locals(slot=Slot, router=Router, cable=Cable, port=Py_ssize_t)
    cpdef bint run(self, until, Py_ssize_t steps=*) except -1
    @cython.locals(slot=Slot)
    cpdef command(self, Py_ssize_t number, command)
    cpdef power_on(self, Slot slot, tuple unplugged)
    cpdef power_off(self, Slot slot)
    @cython.locals(cable=Cable)
    cdef _lay_line(self, Slot slot, port)
    cdef _receive_datagram(self, Slot slot, Router router, bytes datagram)
    @cython.locals(cable=Cable, port=Py_ssize_t)
    cdef _drain(self, Slot slot, Router router)
    cdef _schedule(self, at, Slot slot, port, message)
