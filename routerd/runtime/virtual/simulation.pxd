cimport cython

from routerd.router.queues cimport Heap, Queue
from routerd.router.router cimport Router
from routerd.runtime.virtual.cables cimport Cables, Copies, Slot
from routerd.runtime.virtual.events cimport Events
from routerd.runtime.virtual.fetching cimport Fetcher

cdef Py_ssize_t _STEPS_AT_A_TIME
cdef long long _NEVER


@cython.final
cdef class Simulation:
    cdef readonly Events events
    cdef public object logs, make_router
    cdef readonly list slots
    cdef Cables _cables
    cdef Copies _copies
    cdef Fetcher _fetcher
    cdef Py_ssize_t _prune_at
    cdef object _on_reports, _on_tapped, _shared, _stopwatch, _versions
    cdef bint _refresh_due, _has_hellos

    @cython.locals(events=Events, _=Py_ssize_t)
    cpdef bint run(self, long long until, Py_ssize_t steps=*) except -1
    @cython.locals(slot=Slot)
    cpdef command(self, Py_ssize_t number, command)
    cpdef power_on(self, Slot slot, tuple unplugged)
    cpdef power_off(self, Slot slot)
    @cython.locals(cables=Cables, cable=Py_ssize_t)
    cpdef line_of(self, Slot slot, Py_ssize_t port)
    cdef int _lay_line(self, Slot slot, Py_ssize_t port) except -1
    @cython.locals(number=Py_ssize_t, slot=Slot, router=Router)
    cdef inline _deliver(self, Py_ssize_t cable, message)
    @cython.locals(router=Router)
    cdef int _wake(self, Slot slot, long long serial) except -1
    cdef int _receive_datagram(self, Slot slot, Router router, bytes datagram) except -1
    cdef int _drain(self, Slot slot, Router router) except -1
    @cython.locals(events=Events, queue=Queue, kept=Heap)
    cdef int _prune(self) except -1
