cimport cython

from routerd.router.adjacency cimport Adjacency
from routerd.router.advertising cimport Advertiser
from routerd.router.channel cimport Channel, ReliableChannel
from routerd.router.journal cimport Journal
from routerd.router.timers cimport Timers


cdef class Router:
    cdef readonly object config, adjacencies, database, admission, planner, flooding
    cdef readonly Advertiser advertiser
    cdef readonly object signalling, calls, processing, tap
    cdef readonly list outbox, events, reports, tapped, channels
    cdef readonly dict ready, histories
    cdef readonly Timers timers
    cdef readonly Journal journal
    cdef dict _handlers, _commands
    cdef list _ports
    cdef object _packer, _ranges

    @cython.locals(adjacency=Adjacency)
    cpdef receive(self, now, Py_ssize_t port, message)
    cpdef command(self, now, command)
    @cython.locals(late=cython.longlong)
    cpdef wake(self, now)
    @cython.locals(channel=ReliableChannel)
    cpdef flush(self, now)
    @cython.locals(channel=Channel)
    cdef _on_segment(self, now, port, segment)
