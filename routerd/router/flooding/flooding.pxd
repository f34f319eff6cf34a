cimport cython

from routerd.router.neighbors.channel cimport Channel
from routerd.router.link_state.database cimport Database
from routerd.router.journal cimport Counters, Journal
from routerd.router.neighbors.outbox cimport Outbox
from routerd.wire.layouts cimport Advertisement, LoadUpdate

cdef Py_ssize_t NO_PORT


cdef class Origin:
    cdef long long bare_ports

    cpdef update(self, long long now, Py_ssize_t link, long long sequence, long long available, buffer, tuple unreserved)
    cpdef on_advertisement(self, long long now, Py_ssize_t port, Advertisement advertisement)
    cpdef on_load_update(self, long long now, Py_ssize_t port, LoadUpdate update)


cdef class Flooding(Origin):
    cdef Py_ssize_t _number
    cdef bint _has_lanes, _logs
    cdef Database _database
    cdef Outbox _outbox
    cdef Counters _counters
    cdef list _channels
    cdef object _scope, _on_topology, _on_own
    cdef Journal _journal
    cdef dict _own_ports

    cpdef update(self, long long now, Py_ssize_t link, long long sequence, long long available, buffer, tuple unreserved)
    @cython.locals(link=Py_ssize_t, source=Py_ssize_t, order=int)
    cpdef on_advertisement(self, long long now, Py_ssize_t port, Advertisement advertisement)
    @cython.locals(database=Database, link=Py_ssize_t, order=int, available=cython.longlong, is_change=bint)
    cpdef on_load_update(self, long long now, Py_ssize_t port, LoadUpdate update)
    @cython.final
    cdef inline int _spread(self, long long now, Py_ssize_t came_by, Advertisement advertisement) except -1
    @cython.final
    @cython.locals(channel=Channel)
    cdef int _withdraw(self, Py_ssize_t port, Py_ssize_t link) except -1
    @cython.final
    cdef inline int _note(self, long long now, Py_ssize_t link) except -1
    @cython.final
    @cython.locals(port=Py_ssize_t, channel=Channel)
    cdef _pass_on(self, Py_ssize_t came_by, Py_ssize_t link, bint is_change)
    @cython.final
    cdef bint _is_change(self, Py_ssize_t link, long long available, buffer, tuple unreserved) except -1
    @cython.final
    @cython.locals(port=Py_ssize_t, channel=Channel, ports=cython.longlong, bit=cython.longlong)
    cdef inline _send_everywhere(self, Py_ssize_t came_by, Advertisement advertisement)
    @cython.final
    @cython.locals(port=Py_ssize_t)
    cdef inline int _send_load(self, Py_ssize_t came_by, Advertisement advertisement, bint is_change) except -1
    @cython.final
    @cython.locals(channel=Channel)
    cdef int _send_load_by(self, Py_ssize_t port, Py_ssize_t came_by, Advertisement advertisement, bint is_change) except -1
