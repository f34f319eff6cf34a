cimport cython

from routerd.router.neighbors.adjacency cimport Adjacencies, Adjacency
from routerd.router.flooding.advertising cimport Advertiser
from routerd.router.source.calls cimport Calls
from routerd.router.neighbors.channel cimport Channel, ReliableChannel
from routerd.router.link_state.database cimport Database
from routerd.router.flooding.flooding cimport Origin
from routerd.router.journal cimport Journal
from routerd.router.neighbors.lanes cimport Gaps
from routerd.router.layouts cimport Place
from routerd.router.neighbors.outbox cimport Outbox
from routerd.router.planner cimport Planner
from routerd.router.neighbors.ranges cimport Ranges
from routerd.router.neighbors.sifting cimport Sifter
from routerd.router.signalling cimport Signalling
from routerd.router.timers cimport Timers
from routerd.wire.layouts cimport Advertisement, Bundle, EngineeredAdvertisement, Hello, LoadUpdate, Segment

cdef long long _FAR_BEHIND


cdef class Router:
    # What each delivery reads comes first, to share a line of the processor's cache.
    cdef bint _times_silence, _delays_signals
    cdef readonly bint needs_flush
    cdef long long _bare_ports
    cdef readonly Origin flooding
    cdef readonly Signalling signalling
    cdef readonly Timers timers
    cdef readonly list reports, events, tapped, channels
    cdef readonly dict ready, histories
    cdef readonly object tap
    cdef list _ports
    cdef readonly Database database
    cdef readonly Outbox outbox
    cdef readonly object config, admission, processing
    cdef readonly Adjacencies adjacencies
    cdef readonly Advertiser advertiser
    cdef readonly Planner planner
    cdef readonly Calls calls
    cdef readonly Journal journal
    cdef dict _commands
    cdef object _packer
    cdef Gaps _gaps
    cdef Sifter _sifter
    cdef Ranges _ranges

    cpdef receive(self, long long now, Py_ssize_t port, message)
    @cython.locals(adjacency=Adjacency)
    cpdef hear(self, long long at, Py_ssize_t port)
    cpdef command(self, long long now, command)
    @cython.locals(late=cython.longlong)
    cpdef wake(self, long long now)
    @cython.locals(channel=ReliableChannel)
    cpdef flush(self, long long now)
    @cython.final
    @cython.locals(channel=Channel)
    cdef inline bint _is_open(self, Py_ssize_t port) except -1
    @cython.final
    cdef inline int _dispatch(self, long long now, Py_ssize_t port, message) except -1
    cdef int _on_datagram(self, long long now, Py_ssize_t port, message) except -1
    @cython.locals(channel=Channel)
    cdef _on_segment(self, long long now, Py_ssize_t port, Segment segment)
    cpdef _on_topology(self, long long now)
